//! A model's parameters as flags, and their values as a request.

use crate::failure::{Failure, Result};
use crate::values::{Budgets, Counts};
use clap::builder::PossibleValuesParser;
use clap::{Arg, ArgAction, ArgMatches, value_parser};
use facloc::Request;
use facloc::model::{Kind, Model, Parameter, Value};
use location_io::{Dataset, Distance};

const METHOD: &str = "method";

/// The values that a sweep takes.
pub(crate) enum Sweep {
    Counts(Counts),
    Budgets(Vec<f64>),
}

pub(crate) fn flags(model: &dyn Model) -> Vec<Arg> {
    let methods = model.methods();
    let method = Arg::new(METHOD).long(METHOD).value_name("M").help("How to solve");
    let method = method.default_value(methods.first().copied()).value_parser(methods);
    let (required, optional): (Vec<_>, Vec<_>) =
        model.parameters().into_iter().partition(Parameter::is_required);
    required.iter().map(flag).chain([method]).chain(optional.iter().map(flag)).collect()
}

fn flag(parameter: &Parameter) -> Arg {
    let (name, help) = (parameter.name(), parameter.help());
    let flag = Arg::new(name).help(help).allow_negative_numbers(*parameter.kind() != Kind::Switch);
    if name == Parameter::P {
        // The input may give it, so it is never required here.
        let default = if parameter.is_required() { "the file's own" } else { "any number" };
        let help = format!("{help}; 1..20 or 5,10,20 gives a curve [default: {default}]");
        return flag.short('p').value_name("N").help(help).value_parser(value_parser!(Counts));
    }
    let flag = flag.long(name).short((name == Parameter::RADIUS).then_some('r'));
    // The input may give the radius too.
    let flag = flag.required(parameter.is_required() && name != Parameter::RADIUS);
    match parameter.kind() {
        _ if name == Parameter::BUDGET => {
            let help = format!("{help}; 500..2000:100 or 500,1000,2000 gives a curve");
            flag.value_name("B").help(help).value_parser(value_parser!(Budgets))
        }
        Kind::List => flag.value_name("TEXT").action(ArgAction::Append),
        Kind::Switch => flag.action(ArgAction::SetTrue),
        Kind::Count => flag.value_name("N").value_parser(value_parser!(usize)),
        Kind::Number => flag.value_name("X").value_parser(value_parser!(f64)),
        Kind::Distance => flag.value_name("D").value_parser(value_parser!(Distance)),
        Kind::Choice(names) => {
            flag.value_name("NAME").value_parser(PossibleValuesParser::new(names))
        }
        _ => flag.value_name("TEXT"),
    }
}

/// The request that the flags make of this input, and what a sweep varies.
pub(crate) fn request(
    model: &'static dyn Model,
    matches: &ArgMatches,
    dataset: &Dataset,
) -> Result<(Request, Option<Sweep>)> {
    let method = matches.get_one::<String>(METHOD);
    let (mut request, mut counts) =
        (method.into_iter().fold(Request::new(model), Request::method), None);
    let budgets = matches.try_get_one::<Budgets>(Parameter::BUDGET).ok().flatten();
    for parameter in model.parameters() {
        let name = parameter.name();
        let value: Option<Value> = match parameter.kind() {
            _ if name == Parameter::P => {
                let is_required = parameter.is_required() && budgets.is_none();
                let own = dataset.p().filter(|_| is_required).map(Counts::one);
                counts = matches.get_one::<Counts>(name).cloned().or(own);
                if counts.is_none() && is_required {
                    let missing = "the input does not say how many sites to open; pass -p N";
                    return Err(Failure::usage(missing));
                }
                counts.as_ref().map(|counts| counts.first().into())
            }
            _ if name == Parameter::BUDGET => budgets.map(|budgets| budgets.values[0].into()),
            _ if name == Parameter::RADIUS && !matches.contains_id(name) => {
                if dataset.radius().is_none() && parameter.is_required() {
                    return Err(Failure::usage("the covering radius is missing; pass --radius R"));
                }
                dataset.radius().map(Value::from)
            }
            Kind::List => {
                matches.get_many::<String>(name).map(|texts| Vec::from_iter(texts.cloned()).into())
            }
            Kind::Switch => matches.get_flag(name).then_some(true.into()),
            Kind::Count => matches.get_one::<usize>(name).map(|&count| count.into()),
            Kind::Number => matches.get_one::<f64>(name).map(|&number| number.into()),
            Kind::Distance => {
                let converted = matches.get_one(name).map(|&distance| dataset.convert(distance));
                converted.transpose()?.map(Value::from)
            }
            _ => matches.get_one::<String>(name).map(|text| text.as_str().into()),
        };
        request = value.into_iter().fold(request, |request, value| request.set(name, value));
    }
    let sweep = match (counts.filter(|all| all.sweeps), budgets.filter(|all| all.sweeps)) {
        (Some(_), Some(_)) => {
            return Err(Failure::usage("-p and --budget cannot both have several values; fix one"));
        }
        (Some(counts), None) => Some(Sweep::Counts(counts)),
        (None, budgets) => budgets.map(|budgets| Sweep::Budgets(budgets.values.clone())),
    };
    Ok((request, sweep))
}
