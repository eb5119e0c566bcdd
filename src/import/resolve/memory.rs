//! Applies the rule for the current to arrays in a caller's memory.

use super::current_rule::CurrentRule;
use super::quantities::Quantities;
use crate::base::error::{Error, Result};
use crate::base::message::{Setting, message};
use crate::base::wording::quoted_list;
use crate::import::options::ImportOptions;
use crate::import::vocabulary::Quantity;
use crate::model::case::{Sphere, Wave};
use crate::numeric::source::{Geometry, Route, Source, TimeConvention};

impl<'a> Quantities<'a> {
    /// Refuses what the rule has no use for, since a caller chose to give it. The `sphere` is one
    /// that the field is compared with.
    ///
    /// # Errors
    /// Fails if the quantities make no current, one of them would be left unused, or they do not
    /// fit the geometry.
    pub fn source(
        &self,
        geometry: Geometry<'a>,
        wave: Wave,
        options: &ImportOptions,
        sphere: Option<&Sphere>,
        route: Route,
    ) -> Result<Source<'a>> {
        let holds = |quantity| self.0.keys().any(|role| role.quantity == quantity);
        let material = options.material.as_ref();
        let rule = CurrentRule::choose(&|quantity| Ok(holds(quantity)), material, sphere, route)?;
        let lacks_field = |rule: &CurrentRule| rule.lacks_field(holds(Quantity::Electric));
        let uses_all = |rule: &CurrentRule| {
            let uses_material = lacks_field(rule) || matches!(rule, CurrentRule::Uniform(_));
            self.0.keys().all(|role| rule.uses(role.quantity))
                && (uses_material || material.is_none())
        };
        let Some(rule) = rule.filter(uses_all) else {
            return Err(self.no_rule());
        };
        let source = rule.source(geometry, wave, self, 1.0)?;
        let convention = options.time_convention.unwrap_or(TimeConvention::Physics);
        self.complete(
            source.with_time_convention(convention),
            options,
            material.filter(|_| lacks_field(&rule)),
        )
    }

    fn no_rule(&self) -> Error {
        let mut names: Vec<String> = self
            .0
            .keys()
            .map(|role| role.quantity.whole().to_string())
            .collect();
        names.sort();
        names.dedup();
        let cause = message![
            format!(
                "the arrays are [{}]; give `E` with one of `eps`, `n` and ",
                quoted_list(&names)
            ),
            Setting::Material,
            ", or alone with ",
            Setting::Route,
            " shell; or `J`, alone or with `E` or ",
            Setting::Material,
            "; or on a surface `E` and `H`"
        ];
        Error::of_source(cause)
    }
}
