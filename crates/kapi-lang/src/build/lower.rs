//! Giving syntax trees their meaning, as nodes of one graph.

use std::collections::HashMap;
use std::f64::consts::{E, LOG2_E, PI};

use super::{Key, Script, diagnosis};
use crate::algebra::{Formula, Function, Graph, Id, Node, Operator, Unknown};
use crate::error::Result;
use crate::limits;
use crate::read::{Builtin, Definition, Direction, Expr, Kind, too_deep, too_high};
use crate::source::{Source, Span};

/// Trees are at most a few times deeper than their text is nested; definitions add to that.
const DEEPEST: usize = 4 * limits::NESTING;
/// Bounds the time spent on a text that expands enormously. A step is about a nanosecond's work.
const MOST_STEPS: usize = 50_000_000;

pub struct Lowering<'a> {
    pub source: &'a Source<'a>,
    pub script: &'a Script,
    pub graph: Graph,
    /// Names to keep as `Node::Input` rather than replace by their values.
    pub kept: Vec<String>,
    /// A formula to put in the unknown's place.
    pub stand_in: Option<Id>,
    /// The definitions expanded so far, by name and arguments.
    pub expanded: HashMap<(&'a str, Vec<Id>), Id>,
    /// The definitions being expanded, innermost last, with their arguments.
    calls: Vec<(&'a Definition, Vec<Id>)>,
    /// The component that `grad` stands for inside `div`.
    component: Option<usize>,
    depth: usize,
    steps: usize,
}

impl<'a> Lowering<'a> {
    pub fn new(source: &'a Source<'a>, script: &'a Script) -> Self {
        Self {
            source,
            script,
            graph: Graph::default(),
            kept: Vec::new(),
            stand_in: None,
            expanded: HashMap::new(),
            calls: Vec::new(),
            component: None,
            depth: 0,
            steps: 0,
        }
    }

    pub fn dimension(&self) -> usize {
        self.script.vocabulary.axes.len()
    }

    /// The axes that Δ, div and grad act along.
    fn space(&self) -> std::ops::Range<usize> {
        0..self.dimension() - usize::from(self.script.vocabulary.has_time())
    }

    /// The value of a formula that must be a plain number.
    pub fn number(&mut self, expr: &Expr) -> Result<f64> {
        let id = self.lower(expr)?;
        self.value_of(id, expr.span)
    }

    pub fn value_of(&mut self, id: Id, span: Span) -> Result<f64> {
        if let Some(value) = self.graph.value(id) {
            return Ok(value);
        }
        self.spend(self.graph.nodes.len(), span)?;
        if !self.is_constant(id) {
            return Err(self
                .source
                .fault(span, "should be a number, but it varies."));
        }
        let formula = Formula::new(&self.graph, id);
        match formula.offender([0.0; 2]) {
            Some(step) => {
                let span = self.graph.spans[self.graph.reachable(&[id])[step]];
                Err(self.source.fault(span, "is not finite, or not defined."))
            }
            None => Ok(formula.value([0.0; 2])),
        }
    }

    pub fn is_constant(&self, id: Id) -> bool {
        !self.graph.holds(id, |node| {
            matches!(
                node,
                Node::Coordinate(_) | Node::Normal(_) | Node::Unknown(_) | Node::Input(_)
            )
        })
    }

    /// A formula that may depend on position alone.
    pub fn of_position(&mut self, expr: &Expr) -> Result<Id> {
        let id = self.lower(expr)?;
        self.spend(self.graph.nodes.len(), expr.span)?;
        if self.graph.holds(id, |node| {
            matches!(node, Node::Unknown(_) | Node::Normal(_))
        }) {
            let axes = self.script.vocabulary.axes.join(" and ");
            return Err(self.source.fault(
                expr.span,
                &format!(
                    "may depend on {axes} and on parameters, but not on the unknown or the normal."
                ),
            ));
        }
        Ok(id)
    }

    pub fn formula(&mut self, key: Key) -> Result<Option<Formula>> {
        let Some(expr) = self
            .script
            .setting(key)
            .and_then(|setting| setting.formula.as_ref())
        else {
            return Ok(None);
        };
        let id = self.of_position(expr)?;
        Ok(Some(Formula::new(&self.graph, id)))
    }

    pub fn spend(&mut self, steps: usize, span: Span) -> Result<()> {
        self.steps += steps;
        if self.steps > MOST_STEPS || self.graph.nodes.len() > limits::OPERATIONS {
            let predicate = format!(
                "is too large once expanded: the limit is {} operations.",
                limits::OPERATIONS
            );
            return Err(self.source.fault(span, &predicate));
        }
        Ok(())
    }

    pub fn lower(&mut self, expr: &Expr) -> Result<Id> {
        self.spend(100, expr.span)?;
        if self.depth == DEEPEST {
            return Err(too_deep(self.source, expr.span));
        }
        self.depth += 1;
        let result = self.meaning(expr);
        self.depth -= 1;
        result
    }

    fn meaning(&mut self, expr: &Expr) -> Result<Id> {
        let span = expr.span;
        match &expr.kind {
            Kind::Number(value) => Ok(self.graph.constant(*value)),
            Kind::Name(name) => self.name(name, span),
            Kind::Sum(terms) => self.fold(terms, 0.0, [Operator::Add, Operator::Sub], span),
            Kind::Product(factors) => self.fold(factors, 1.0, [Operator::Mul, Operator::Div], span),
            Kind::Power(base, exponent) => {
                let is_e = base.name() == Some("e") && self.script.vocabulary.role("e").is_none();
                let (base, exponent) = (self.lower(base)?, self.lower(exponent)?);
                self.graph.span = span;
                Ok(if is_e {
                    self.graph.unary(Function::Exp, exponent)
                } else {
                    self.graph.binary(Operator::Pow, base, exponent)
                })
            }
            Kind::Builtin(builtin, arguments) => self.builtin(*builtin, arguments, span),
            Kind::Derivative(inner, directions) => {
                let inner = self.lower(inner)?;
                directions.iter().try_fold(inner, |id, &direction| {
                    self.differentiate(id, direction, span)
                })
            }
            Kind::At(inner, arguments) => self.at(inner, arguments, span),
            Kind::List(_) => Err(self
                .source
                .fault(span, "is a list, where one value should be.")),
            _ => Err(self.source.fault(
                span,
                "is a comparison, which only `inside:` can use. For a step, use `heaviside`.",
            )),
        }
    }

    fn fold(
        &mut self,
        parts: &[(bool, Expr)],
        unit: f64,
        operators: [Operator; 2],
        span: Span,
    ) -> Result<Id> {
        let mut total = self.graph.constant(unit);
        for (inverse, part) in parts {
            let id = self.lower(part)?;
            self.graph.span = Span {
                end: part.span.end.max(span.start),
                ..span
            };
            total = self
                .graph
                .binary(operators[usize::from(*inverse)], total, id);
        }
        Ok(total)
    }

    fn name(&mut self, name: &str, span: Span) -> Result<Id> {
        let vocabulary = &self.script.vocabulary;
        if let Some((definition, values)) = self.calls.last()
            && let Some(index) = definition.arguments.iter().position(|own| own == name)
        {
            return Ok(values[index]);
        }
        self.graph.span = span;
        let node = if let Some(index) = self.kept.iter().position(|own| own == name) {
            Node::Input(index)
        } else if name == vocabulary.unknown {
            match self.stand_in {
                Some(formula) => return Ok(formula),
                None => Node::Unknown(Unknown::default()),
            }
        } else if let Some(axis) = vocabulary.axis(name) {
            Node::Coordinate(axis)
        } else if let Some(definition) = self.script.definition(name) {
            // A function named without its arguments takes the ones that it was defined with.
            let own = |argument: &String| Expr::new(Kind::Name(argument.clone()), span);
            let arguments: Vec<Expr> = definition.arguments.iter().map(own).collect();
            return self.call(definition, &arguments, span);
        } else {
            match name {
                "pi" => return Ok(self.graph.constant(PI)),
                "e" => return Ok(self.graph.constant(E)),
                "nx" | "n_x" if self.dimension() == 2 => Node::Normal(0),
                "ny" | "n_y" if self.dimension() == 2 => Node::Normal(1),
                _ => return Err(diagnosis::unknown_name(self.source, vocabulary, name, span)),
            }
        };
        Ok(self.graph.insert(node))
    }

    fn call(&mut self, definition: &'a Definition, arguments: &[Expr], span: Span) -> Result<Id> {
        if arguments.len() != definition.arguments.len() {
            let head = format!("{}({})", definition.name, definition.arguments.join(", "));
            return Err(self
                .source
                .fault(span, &format!("does not match the definition `{head}`.")));
        }
        let values = arguments
            .iter()
            .map(|argument| self.lower(argument))
            .collect::<Result<Vec<Id>>>()?;
        self.expand(definition, values, span)
    }

    pub fn expand(
        &mut self,
        definition: &'a Definition,
        values: Vec<Id>,
        span: Span,
    ) -> Result<Id> {
        let key = (definition.name.as_str(), values);
        if let Some(&id) = self.expanded.get(&key) {
            return Ok(id);
        }
        if self
            .calls
            .iter()
            .any(|(outer, _)| outer.name == definition.name)
        {
            return Err(self.source.fault(span, "is defined in terms of itself."));
        }
        self.calls.push((definition, key.1.clone()));
        let outer = self.component.take();
        let id = self.lower(&definition.value)?;
        self.component = outer;
        self.calls.pop();
        self.expanded.insert(key, id);
        Ok(id)
    }

    /// A defined function, the unknown or a derivative of either, at some arguments.
    fn at(&mut self, inner: &Expr, arguments: &[Expr], span: Span) -> Result<Id> {
        let function = |expr: &Expr| {
            self.script
                .definition(expr.name()?)
                .filter(|definition| !definition.arguments.is_empty())
        };
        if let Some(definition) = function(inner) {
            return self.call(definition, arguments, span);
        }
        if let (Kind::Derivative(of, directions), [argument]) = (&inner.kind, arguments)
            && let Some(definition) =
                function(of).filter(|definition| definition.arguments.len() == 1)
            && directions
                .iter()
                .all(|&direction| direction == Direction::Prime)
        {
            return self.function_derivative(definition, directions.len(), argument, span);
        }
        let mut id = self.lower(inner)?;
        let mut values = arguments
            .iter()
            .map(|argument| self.lower(argument))
            .collect::<Result<Vec<Id>>>()?;
        if values.len() != self.dimension() {
            let vocabulary = &self.script.vocabulary;
            let head = format!("{}({})", vocabulary.unknown, vocabulary.axes.join(", "));
            return Err(self.source.fault(
                span,
                &format!("has the wrong number of arguments for `{head}`."),
            ));
        }
        // Some write u(t, x).
        if values.len() == 2
            && (self.graph.nodes[values[0]] == Node::Coordinate(1)
                || self.graph.nodes[values[1]] == Node::Coordinate(0))
        {
            values.reverse();
        }
        for (axis, value) in values.into_iter().enumerate() {
            self.spend(10 * self.graph.nodes.len(), span)?;
            if self.graph.nodes[value] == Node::Coordinate(axis) {
                continue;
            }
            if self
                .graph
                .holds(value, |node| matches!(node, Node::Coordinate(_)))
            {
                return Err(self.source.fault(span, "takes the unknown at a shifted point, which is not supported. For a product, write `*` before the bracket."));
            }
            id = if self.stand_in.is_some() {
                self.graph.substitute(id, &mut |_, leaf| {
                    (leaf == Node::Coordinate(axis)).then_some(value)
                })
            } else {
                let value = self.value_of(value, span)?;
                self.graph.fix(id, axis, value)
            };
        }
        Ok(id)
    }

    /// f′(a): the derivative with respect to f's own argument, taken at a.
    fn function_derivative(
        &mut self,
        definition: &'a Definition,
        order: usize,
        argument: &Expr,
        span: Span,
    ) -> Result<Id> {
        let placeholder = Node::Input(usize::MAX - self.depth);
        let variable = self.graph.insert(placeholder);
        let mut id = self.expand(definition, vec![variable], span)?;
        for _ in 0..order {
            self.check_smooth(id, span)?;
            id = self.graph.partial(id, placeholder);
        }
        let value = self.lower(argument)?;
        Ok(self
            .graph
            .substitute(id, &mut |_, leaf| (leaf == placeholder).then_some(value)))
    }

    /// The derivative of a jump is a spike that no formula holds. Dropping it would silently
    /// change the problem.
    fn check_smooth(&mut self, id: Id, span: Span) -> Result<()> {
        self.spend(10 * self.graph.nodes.len(), span)?;
        if self
            .graph
            .holds(id, |node| matches!(node, Node::Unary(Function::Sign, _)))
        {
            return Err(self.source.fault(span, "differentiates a jump, which is not supported. Smooth it, for instance with `tanh`."));
        }
        Ok(())
    }

    fn differentiate(&mut self, id: Id, direction: Direction, span: Span) -> Result<Id> {
        self.check_smooth(id, span)?;
        let is_plane = self.space().len() == 2;
        let derivative = match direction {
            Direction::Prime | Direction::Dot if is_plane => {
                let (unknown, axes) = (
                    &self.script.vocabulary.unknown,
                    &self.script.vocabulary.axes,
                );
                return Err(self.source.fault(span, &format!("does not say which variable it is differentiated by. Write `{unknown}_{}` or `{unknown}_{}`.", axes[0], axes[1])));
            }
            Direction::Prime => self.graph.along(id, 0),
            Direction::Dot => self.graph.along(id, self.dimension() - 1),
            Direction::Axis(axis) => self.graph.along(id, axis),
            Direction::Normal => self.sum_over_space(&mut |this, axis| {
                let (normal, slope) = (
                    this.graph.insert(Node::Normal(axis)),
                    this.graph.along(id, axis),
                );
                Ok(this.graph.mul(normal, slope))
            })?,
        };
        if self
            .graph
            .unknowns(derivative)
            .iter()
            .any(|unknown| unknown.order[0] + unknown.order[1] > limits::ORDER)
        {
            return Err(too_high(self.source, span));
        }
        Ok(derivative)
    }

    fn sum_over_space(
        &mut self,
        term: &mut dyn FnMut(&mut Self, usize) -> Result<Id>,
    ) -> Result<Id> {
        let mut total = self.graph.constant(0.0);
        for axis in self.space() {
            let term = term(self, axis)?;
            total = self.graph.add(total, term);
        }
        Ok(total)
    }

    fn builtin(&mut self, builtin: Builtin, arguments: &[Expr], span: Span) -> Result<Id> {
        if builtin == Builtin::Divergence {
            return self.divergence(&arguments[0], span);
        }
        let values = arguments
            .iter()
            .map(|argument| self.lower(argument))
            .collect::<Result<Vec<Id>>>()?;
        let a = values[0];
        self.graph.span = span;
        match builtin {
            Builtin::Laplacian => self.sum_over_space(&mut |this, axis| {
                let once = this.differentiate(a, Direction::Axis(axis), span)?;
                this.differentiate(once, Direction::Axis(axis), span)
            }),
            Builtin::Gradient => match self.component.or((self.space().len() == 1).then_some(0)) {
                Some(axis) => self.differentiate(a, Direction::Axis(axis), span),
                None => Err(self.source.fault(
                    span,
                    "is a vector. Use it inside `div(…)`, or write its components.",
                )),
            },
            Builtin::Binary(operator) => Ok(values[1..]
                .iter()
                .fold(a, |a, &b| self.graph.binary(operator, a, b))),
            _ => Ok(elementary(&mut self.graph, builtin, a)),
        }
    }

    /// div(a grad u) = Σ ∂ᵢ(a ∂ᵢu). Only a multiple of one gradient is a vector in this sense.
    fn divergence(&mut self, flux: &Expr, span: Span) -> Result<Id> {
        if self.space().len() == 2 && !is_vector(flux) {
            return Err(self.source.fault(
                span,
                "should act on a multiple of a gradient, as in `div(a*grad(u))`.",
            ));
        }
        self.sum_over_space(&mut |this, axis| {
            let outer = this.component.replace(axis);
            let component = this.lower(flux)?;
            this.component = outer;
            this.differentiate(component, Direction::Axis(axis), span)
        })
    }
}

fn has_gradient(expr: &Expr) -> bool {
    matches!(expr.kind, Kind::Builtin(Builtin::Gradient, _))
        || expr.children().into_iter().any(has_gradient)
}

fn is_vector(expr: &Expr) -> bool {
    match &expr.kind {
        Kind::Builtin(Builtin::Gradient, arguments) => !has_gradient(&arguments[0]),
        Kind::Sum(terms) => terms.iter().all(|(_, term)| is_vector(term)),
        Kind::Product(factors) => {
            let vectors: Vec<_> = factors
                .iter()
                .filter(|(_, factor)| has_gradient(factor))
                .collect();
            matches!(vectors[..], [(false, vector)] if is_vector(vector))
        }
        _ => false,
    }
}

/// A function of one argument, in terms of those that a graph has.
fn elementary(graph: &mut Graph, builtin: Builtin, a: Id) -> Id {
    let (one, half) = (graph.constant(1.0), graph.constant(0.5));
    match builtin {
        Builtin::Unary(function) => graph.unary(function, a),
        Builtin::Reciprocal(function) => {
            let value = graph.unary(function, a);
            graph.div(one, value)
        }
        Builtin::Log2 => {
            let (log, scale) = (graph.unary(Function::Log, a), graph.constant(LOG2_E));
            graph.mul(scale, log)
        }
        Builtin::Heaviside => {
            let sign = graph.unary(Function::Sign, a);
            let twice = graph.add(one, sign);
            graph.mul(half, twice)
        }
        Builtin::Atanh => {
            let (above, below) = (graph.add(one, a), graph.sub(one, a));
            let ratio = graph.div(above, below);
            let log = graph.unary(Function::Log, ratio);
            graph.mul(half, log)
        }
        // log(a + √(a² ± 1))
        _ => {
            let square = graph.square(a);
            let radicand = if builtin == Builtin::Asinh {
                graph.add(square, one)
            } else {
                graph.sub(square, one)
            };
            let root = graph.unary(Function::Sqrt, radicand);
            let sum = graph.add(a, root);
            graph.unary(Function::Log, sum)
        }
    }
}
