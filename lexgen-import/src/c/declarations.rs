//! tree-sitter's types and declarations, as ours.

use std::rc::Rc;

use tree_sitter::Node;

use super::parser::{DEEPEST, Reader, children, fields};
use super::tree::{
    Declaration, Expression, Function, Integer, RecordForm, Signature, StorageClass, TypeName,
    Variable,
};

impl Reader {
    pub(crate) fn declaration(&self, node: Node, depth: usize) -> Option<Declaration> {
        if node.has_error() {
            return None;
        }
        let base = self.specified(node.child_by_field_name("type").unwrap_or(node), depth);
        let declare = |declarator| self.declared(base.clone(), Some(declarator), depth);
        let variables = fields(node, "declarator").into_iter().map(declare).collect();
        Some(Declaration { storage: self.storage(node), base, variables })
    }

    fn storage(&self, node: Node) -> StorageClass {
        let mut specifiers =
            children(node).into_iter().filter(|child| child.kind() == "storage_class_specifier");
        let named = specifiers.find_map(|specifier| match self.text(specifier) {
            "static" => Some(StorageClass::Static),
            "extern" => Some(StorageClass::Extern),
            _ => None,
        });
        if node.kind() == "type_definition" {
            StorageClass::Typedef
        } else {
            named.unwrap_or(StorageClass::Plain)
        }
    }

    pub(crate) fn function(&self, node: Node) -> Option<Function> {
        let result = node
            .child_by_field_name("type")
            .map_or(TypeName::Unknown, |kind| self.specified(kind, 0));
        let declarator =
            node.child_by_field_name("declarator").filter(|found| !found.has_error())?;
        let Variable { name, kind: TypeName::Function(mut signature), .. } =
            self.declared(result, Some(declarator), 0)
        else {
            return None;
        };
        // In the old style, the types of the parameters come after their list.
        let late = children(node).into_iter().filter(|child| child.kind() == "declaration");
        for variable in
            late.filter_map(|late| self.declaration(late, 0)).flat_map(|late| late.variables)
        {
            let parameters = &mut Rc::make_mut(&mut signature).parameters;
            let parameter =
                parameters.iter_mut().find(|parameter| parameter.name == variable.name)?;
            *parameter = variable;
        }
        let body = self.statement(node.child_by_field_name("body")?, 0);
        Some(Function {
            name,
            is_static: self.storage(node) == StorageClass::Static,
            signature,
            body,
        })
    }

    /// The type in a cast or a `sizeof`.
    pub(crate) fn described(&self, node: Node, depth: usize) -> TypeName {
        self.parameter(node, depth).kind
    }

    fn parameter(&self, node: Node, depth: usize) -> Variable {
        let base = node.child_by_field_name("type").map(|kind| self.specified(kind, depth));
        match (node.kind(), base) {
            ("identifier", _) => Variable {
                name: self.word(node),
                kind: TypeName::Integer(Integer::INT),
                value: None,
            },
            (_, base) => self.declared(
                base.unwrap_or(TypeName::Unknown),
                node.child_by_field_name("declarator"),
                depth,
            ),
        }
    }

    /// The type that the words before a declarator stand for.
    pub(crate) fn specified(&self, node: Node, depth: usize) -> TypeName {
        let name = node.child_by_field_name("name").map(|name| self.word(name));
        let members = node.child_by_field_name("body").map(children);
        match (node.kind(), members) {
            _ if depth >= DEEPEST => TypeName::Unknown,
            ("primitive_type" | "sized_type_specifier", _) => primitive(self.text(node)),
            ("type_identifier" | "qualified_identifier", _) => TypeName::Named(self.word(node)),
            ("struct_specifier" | "union_specifier", Some(members)) => {
                let fields = members.iter().flat_map(|member| self.member(*member, depth + 1));
                let fields: Rc<[Variable]> = fields.collect();
                TypeName::Record { name, form: record_form(node, &members, &fields), fields }
            }
            ("enum_specifier", Some(members)) => {
                let constant = |member: Node| {
                    let value = member
                        .child_by_field_name("value")
                        .map(|value| self.expression(value, depth));
                    Some((self.word(member.child_by_field_name("name")?), value))
                };
                TypeName::Enumeration(name, members.into_iter().filter_map(constant).collect())
            }
            ("enum_specifier", None) => TypeName::Integer(Integer::INT),
            ("struct_specifier" | "union_specifier", None) => {
                name.map_or(TypeName::Unknown, TypeName::Named)
            }
            _ => TypeName::Unknown,
        }
    }

    fn member(&self, node: Node, depth: usize) -> Vec<Variable> {
        let is_plain = children(node).iter().all(|child| child.kind() != "bitfield_clause");
        let variables =
            self.declaration(node, depth).map(|found| found.variables).unwrap_or_default();
        // It cannot be read, or it is a struct or a union without a name.
        if variables.is_empty() {
            return vec![Variable { name: String::new(), kind: TypeName::Unknown, value: None }];
        }
        let checked = |variable| {
            if is_plain { variable } else { Variable { kind: TypeName::Unknown, ..variable } }
        };
        variables.into_iter().map(checked).collect()
    }

    /// Reads a declarator from the outside in, which builds its type from the inside out.
    fn declared(&self, mut kind: TypeName, mut next: Option<Node>, mut depth: usize) -> Variable {
        let mut value = None;
        while let Some(node) = next {
            depth += 1;
            let part =
                |name| node.child_by_field_name(name).map(|part| self.expression(part, depth));
            next = node.child_by_field_name("declarator");
            match node.kind().trim_start_matches("abstract_") {
                _ if depth >= DEEPEST => kind = TypeName::Unknown,
                "init_declarator" => value = part("value").or(Some(Expression::Unknown)),
                "pointer_declarator" => kind = TypeName::Pointer(Box::new(kind)),
                "array_declarator" => {
                    kind = TypeName::Array(Box::new(kind), part("size").map(Box::new))
                }
                "function_declarator" => kind = self.signature(kind, node, depth),
                "parenthesized_declarator" | "attributed_declarator" => next = node.named_child(0),
                "reference_declarator" => {
                    kind = TypeName::Reference(Box::new(kind));
                    next = node.named_child(0);
                }
                _ => return Variable { name: self.word(node), kind, value },
            }
        }
        Variable { name: String::new(), kind, value }
    }

    fn signature(&self, result: TypeName, declarator: Node, depth: usize) -> TypeName {
        let Some(list) = declarator.child_by_field_name("parameters") else {
            return TypeName::Unknown;
        };
        let written =
            children(list).into_iter().filter(|child| child.kind() != "variadic_parameter");
        let mut parameters = Vec::from_iter(written.map(|child| self.parameter(child, depth)));
        parameters.retain(|parameter| !matches!(parameter.kind, TypeName::Void));
        let is_variadic = list
            .children(&mut list.walk())
            .any(|child| matches!(child.kind(), "variadic_parameter" | "..."));
        TypeName::Function(Rc::new(Signature { result, parameters, is_variadic }))
    }
}

fn record_form(record: Node, members: &[Node], fields: &[Variable]) -> RecordForm {
    let is_data = |member: &Node| {
        member.kind() == "field_declaration"
            && member.child_by_field_name("default_value").is_none()
    };
    let has_base = children(record).iter().any(|child| child.kind() == "base_class_clause");
    let has_method = fields.iter().any(|field| matches!(field.kind, TypeName::Function(_)));
    match record.kind() {
        "union_specifier" => RecordForm::Union,
        _ if has_base || has_method || !members.iter().all(is_data) => RecordForm::Class,
        _ => RecordForm::Struct,
    }
}

fn primitive(text: &str) -> TypeName {
    let words =
        Vec::from_iter(text.split(' ').filter(|word| !matches!(*word, "const" | "volatile")));
    let is_for_integers =
        |word: &&str| ["signed", "unsigned", "char", "short", "int", "long"].contains(word);
    let has = |word| words.contains(&word);
    let integer = |bits| TypeName::Integer(Integer { bits, is_signed: !has("unsigned") });
    match words[..] {
        ["void"] => TypeName::Void,
        ["bool"] => TypeName::Bool,
        ["char"] => TypeName::Char,
        ["float"] => TypeName::Float,
        ["double"] => TypeName::Double,
        // The parser knows some typedefs, such as `size_t`.
        [name] if !is_for_integers(&name) => TypeName::Named(name.into()),
        _ if !words.iter().all(is_for_integers) => TypeName::Unknown,
        _ if has("char") => integer(8),
        _ if has("short") => integer(16),
        _ if has("long") => integer(64),
        _ => integer(32),
    }
}
