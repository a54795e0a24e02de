//! The JSON that piStar saves. Real files leave out most fields, so only `actors` is needed.

use std::collections::BTreeMap;

use serde::de::IgnoredAny;
use serde::{Deserialize, Deserializer};
use serde_json::Value;

use crate::exchange::importer::tidy;

/// A whole file.
#[derive(Deserialize)]
pub struct Saved {
    pub actors: Vec<Object>,
    #[serde(default, deserialize_with = "or_default")]
    pub orphans: Vec<Object>,
    #[serde(default, deserialize_with = "or_default")]
    pub dependencies: Vec<Object>,
    #[serde(default, deserialize_with = "or_default")]
    pub links: Vec<Object>,
    #[serde(default, deserialize_with = "or_default")]
    pub diagram: Object,
}

/// A file whose cells are only counted, which takes no memory for each.
#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Census {
    #[serde(deserialize_with = "or_default")]
    actors: Vec<ActorCensus>,
    #[serde(deserialize_with = "or_default")]
    orphans: Vec<IgnoredAny>,
    #[serde(deserialize_with = "or_default")]
    dependencies: Vec<IgnoredAny>,
    #[serde(deserialize_with = "or_default")]
    links: Vec<IgnoredAny>,
}

#[derive(Deserialize)]
struct ActorCensus {
    #[serde(default, deserialize_with = "or_default")]
    nodes: Vec<IgnoredAny>,
}

impl Census {
    pub fn count(&self) -> usize {
        let in_actors: usize = self.actors.iter().map(|actor| 1 + actor.nodes.len()).sum();
        in_actors + self.orphans.len() + self.dependencies.len() + self.links.len()
    }
}

/// An actor, an element, a link or the diagram.
#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Object {
    pub id: Text,
    pub text: Text,
    pub name: Text,
    pub label: Text,
    pub source: Text,
    pub target: Text,
    #[serde(rename = "type")]
    kind: Text,
    #[serde(deserialize_with = "or_default")]
    pub nodes: Vec<Object>,
    #[serde(rename = "customProperties", deserialize_with = "or_default")]
    properties: BTreeMap<String, Text>,
}

/// Any value as one line of harmless text.
#[derive(Default, Deserialize)]
#[serde(from = "Value")]
pub struct Text(pub String);

impl From<Value> for Text {
    fn from(value: Value) -> Self {
        Self(tidy(&match value {
            Value::String(text) => text,
            Value::Null => String::new(),
            other => other.to_string(),
        }))
    }
}

impl Text {
    /// The text as an id. One that is missing matches no other.
    pub fn id(&self) -> Option<&str> {
        Some(&*self.0).filter(|id| !id.is_empty())
    }
}

fn or_default<'de, D: Deserializer<'de>, T: Deserialize<'de> + Default>(
    input: D,
) -> Result<T, D::Error> {
    Option::deserialize(input).map(Option::unwrap_or_default)
}

impl Object {
    /// `Goal`, `AndRefinementLink` and so on.
    pub fn kind(&self) -> &str {
        self.kind.0.rsplit('.').next().unwrap_or_default()
    }

    /// The custom properties that say something, as sentences.
    pub fn properties(&self) -> impl Iterator<Item = String> {
        self.properties.iter().filter(|(_, value)| !value.0.is_empty()).map(
            |(key, value)| match key.as_str() {
                "Description" => value.0.clone(),
                _ => format!("{}: {}", tidy(key), value.0),
            },
        )
    }
}
