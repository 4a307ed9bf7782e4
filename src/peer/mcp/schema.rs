//! Pasta takes text that spells a number as one; a tool's schema is stricter.

use std::collections::HashSet;

use rmcp::model::JsonObject;
use serde::Deserialize as _;
use serde_json::Value as Json;

use crate::Value;

/// Converts what the schema would refuse into something that it takes, at any depth.
pub(super) fn fit(arguments: &mut JsonObject, schema: &JsonObject) {
    let root = Json::Object(schema.clone());
    fit_fields(arguments, &alternatives(vec![&root], &root), &root);
}

fn fit_fields(fields: &mut JsonObject, schemas: &[&Json], root: &Json) {
    for (name, field) in fields {
        let own = schemas.iter().filter_map(|schema| {
            schema["properties"].get(name).or(schema.get("additionalProperties"))
        });
        fit_value(field, own.collect(), root);
    }
}

fn fit_value(value: &mut Json, schemas: Vec<&Json>, root: &Json) {
    let schemas = alternatives(schemas, root);
    let types: Vec<_> = schemas.iter().flat_map(|schema| types_of(schema)).collect();
    if !types.iter().any(|wanted| has_type(value, wanted))
        && let Some(converted) = types.iter().find_map(|wanted| convert(value, wanted))
    {
        *value = converted;
    }
    match value {
        Json::Object(fields) => fit_fields(fields, &schemas, root),
        Json::Array(items) => {
            for (index, item) in items.iter_mut().enumerate() {
                let own = schemas
                    .iter()
                    .filter_map(|schema| schema["prefixItems"].get(index).or(schema.get("items")));
                fit_value(item, own.collect(), root);
            }
        }
        _ => {}
    }
}

/// The schemas, and all that they refer to or are composed of. Each comes once, since they may
/// refer in a circle.
fn alternatives<'a>(mut found: Vec<&'a Json>, root: &'a Json) -> Vec<&'a Json> {
    let mut seen = HashSet::new();
    found.retain(|schema| seen.insert(std::ptr::from_ref(*schema)));
    let mut next = 0;
    while let Some(&schema) = found.get(next) {
        let target = schema["$ref"].as_str().and_then(|to| root.pointer(to.strip_prefix('#')?));
        let lists = ["anyOf", "oneOf", "allOf"].into_iter().filter_map(|it| schema[it].as_array());
        let parts = lists.flatten().chain(target);
        found.extend(parts.filter(|part| seen.insert(std::ptr::from_ref(*part))));
        next += 1;
    }
    found
}

/// Those that it names, or else those of the values that it lists.
fn types_of(schema: &Json) -> Vec<&str> {
    match &schema["type"] {
        Json::String(name) => vec![name],
        Json::Array(names) => names.iter().filter_map(Json::as_str).collect(),
        _ => {
            let listed = schema["enum"].as_array().into_iter().flatten();
            listed.chain(schema.get("const")).map(type_of).collect()
        }
    }
}

fn type_of(value: &Json) -> &'static str {
    match value {
        Json::Null => "null",
        Json::Bool(_) => "boolean",
        Json::Number(number) if number.is_f64() => "number",
        Json::Number(_) => "integer",
        Json::String(_) => "string",
        Json::Array(_) => "array",
        Json::Object(_) => "object",
    }
}

fn has_type(value: &Json, wanted: &str) -> bool {
    type_of(value) == wanted || value.is_number() && wanted == "number"
}

fn convert(value: &Json, wanted: &str) -> Option<Json> {
    let converted = match (wanted, value) {
        ("string", Json::Number(_) | Json::Bool(_)) => {
            Value::deserialize(value).ok()?.to_exact_string().into()
        }
        ("number" | "integer", Json::String(text)) => {
            let number = serde_json::to_value(Value::parse_number(text)?).ok()?;
            convert(&number, wanted).unwrap_or(number)
        }
        ("integer", Json::Number(number)) => {
            let whole = number.as_f64().filter(|it| number.is_f64() && it.fract() == 0.0)?;
            format!("{whole:.0}").parse::<i64>().ok()?.into()
        }
        ("boolean" | "array" | "object", Json::String(text)) => text.parse().ok()?,
        _ => return None,
    };
    has_type(&converted, wanted).then_some(converted)
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn an_argument_gets_a_type_that_its_schema_takes() {
        let (number, text) = (json!({"type": "number"}), json!({"type": "string"}));
        for (schema, given, sent) in [
            (json!({"anyOf": [{"type": "integer"}, {"type": "null"}]}), json!("１２"), json!(12)),
            (json!({"oneOf": [number, text]}), json!("12"), json!("12")),
            (json!({"type": ["null", "string"]}), json!(3), json!("3")),
            (json!({"type": ["integer", "boolean"]}), json!("true"), json!(true)),
            (json!({"$ref": "#/$defs/count"}), json!("7"), json!(7)),
            (json!({"allOf": [{"$ref": "#/$defs/count"}]}), json!(2.0), json!(2)),
            (json!({"$ref": "#/$defs/count"}), json!("2.5"), json!("2.5")),
            (json!({"$ref": "#/$defs/circle"}), json!(1), json!("1")),
            (json!({"$ref": "#/nowhere"}), json!("1"), json!("1")),
            (json!({"enum": ["1", "2"]}), json!(2), json!("2")),
            (json!({"type": "array", "items": number}), json!(r#"["1", 2]"#), json!([1, 2])),
            (json!({"type": "array"}), json!("7"), json!("7")),
            (json!({"properties": {"zip": text}}), json!({"zip": 100}), json!({"zip": "100"})),
            (json!(true), json!("1"), json!("1")),
        ] {
            let circle = json!({"anyOf": [{"$ref": "#/$defs/circle"}, text]});
            let definitions = json!({"count": {"type": "integer"}, "circle": circle});
            let root = json!({"properties": {"x": schema}, "$defs": definitions});
            let mut arguments = JsonObject::from_iter([("x".to_owned(), given)]);
            fit(&mut arguments, root.as_object().unwrap());
            assert_eq!(arguments["x"], sent, "{schema}");
        }
    }
}
