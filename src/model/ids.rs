//! The ids of a model's parts.

use crate::ids::define_id;

define_id! {
    /// An element or a refinement, in order of declaration. The earlier states of own stages follow.
    pub struct NodeId;
}

define_id! {
    /// A formula or a number. Its operands have smaller ids.
    pub struct TermId;
}

define_id! {
    /// Something with a name.
    pub struct SymbolId;
}

define_id! {
    /// A `var`, in order of declaration.
    pub struct VarId;
}

define_id! {
    /// One file as part of one namespace.
    pub struct InstanceId;
    /// The model's own file.
    const ROOT = 0;
}

define_id! {
    /// The model or one of its copies. A copy has a larger id than the namespace that holds it.
    pub struct NamespaceId;
    /// The model's own names.
    const ROOT = 0;
}

define_id! {
    /// The top level or a named scenario.
    pub struct ScenarioId;
    /// What stands outside every scenario, and what each of them extends in the end.
    const TOP_LEVEL = 0;
}

define_id! {
    /// A `for`.
    pub struct LoopId;
}

define_id! {
    /// One round of a `for`. All the copies of a file share it.
    pub struct RoundId;
}

define_id! {
    /// The names that differ only in their indices.
    pub struct FamilyId;
}

define_id! {
    /// One spelling of a text.
    pub struct TextId;
    /// `""`, which a node has where it sets none.
    const EMPTY = 0;
}

impl NodeId {
    /// The formula "this node is satisfied". A model's terms start with its nodes, in order.
    pub fn term(self) -> TermId {
        TermId::new(self.index())
    }
}
