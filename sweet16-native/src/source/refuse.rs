//! What has no faithful translation, as far as the items show it.
//!
//! Native code has no bytecode to read, patch or jump into, and no program counter in R15. Whatever
//! relies on those is an error at its line, with the way to keep the block interpreted.

use sweet16_base::context::{Context, Place};
use sweet16_base::ir::expr::{Expr, Node, Value};
use sweet16_base::ir::hook::HookKind;
use sweet16_base::ir::item::{Arg, Kind};
use sweet16_base::ir::positions::is_mark;
use sweet16_base::ir::unit::Unit;
use sweet16_base::isa::{Form, Mnemonic, Mode, Op};
use sweet16_base::language::operator::UnaryOp;
use sweet16_base::target::MEMORY;

use super::map::{Instruction, Map, is_written_native};

const KEEP_INTERPRETED: &str = "keep this block interpreted: write `.engine fast` before its `SWEET16` \
                                (or its first instruction), and `.engine native` again after it";

const UNKNOWN_BYTES: &str =
    "native code can run raw bytes only if they are whole instructions, written as constants";

pub fn report(context: &mut Context, at: Place, cause: &str) {
    context.error(at, cause, KEEP_INTERPRETED);
}

pub fn check(unit: &Unit, map: &Map, context: &mut Context) {
    let mut native = Vec::new();
    for at in 0..map.items.len() {
        if map.is_native(at) {
            native.push(at);
        }
    }
    if let Some(&at) = native.get(MEMORY as usize) {
        let cause = format!("there are more than {MEMORY} native instructions, which is the limit");
        return context.error(map.items[at].place, cause, "a program has 64 KiB to live in");
    }
    if let Some(&first) = native.first()
        && !map.reached.contains(&true)
    {
        report(
            context,
            map.items[first].place,
            "nothing enters this native code: it needs a `SWEET16` before it",
        );
    }
    let mut conditions = 0usize;
    for (at, item) in map.items.iter().enumerate() {
        match item.kind {
            Kind::If(_) => conditions += 1,
            Kind::EndIf => conditions = conditions.saturating_sub(1),
            _ if conditions > 0 && map.is_native(at) => {
                report(
                    context,
                    item.place,
                    "native code cannot depend on a condition on addresses",
                );
            }
            _ if map.reached[at] => flow(unit, map, at, context),
            // Code that nothing reaches is left out, but this may be meant for an interpreter.
            Kind::Machine(call)
                if call.mnemonic == Mnemonic::Jsr && map.instruction(map.next(at)).is_some() =>
            {
                let next = &map.items[map.next(at)];
                if is_written_native(next) && !map.reached[map.next(at)] {
                    report(
                        context,
                        next.place,
                        "native code is entered by `SWEET16`, not by a `jsr` before it",
                    );
                }
            }
            _ => {}
        }
    }
    returns(map, context);
    addresses(unit, map, context);
}

/// Where control goes from one entry or instruction, of any engine.
fn flow(unit: &Unit, map: &Map, at: usize, context: &mut Context) {
    let (item, native, code) = (&map.items[at], map.is_native(at), map.instruction(at));
    let other_engine = |to: usize| map.instruction(to).is_some() && map.is_native(to) != native;
    match code.map_or(Some(map.next(at)), |code| code.next) {
        _ if code.is_some_and(|code| !code.continues()) => {}
        None => report(context, item.place, "these raw bytes end in the middle of an instruction"),
        Some(next) => {
            let following = map.items.get(next).filter(|next| next.kind.line_kind().is_some());
            let cause = match map.items.get(next).map(|next| &next.kind) {
                _ if other_engine(next) => {
                    Some("the engine cannot change between native and interpreted inside a block")
                }
                Some(Kind::Invalid) => None,
                _ if !native || map.instruction(next).is_some() => None,
                Some(Kind::Bytes(_) | Kind::Value(..) | Kind::Fill { .. } | Kind::Align(_)) => {
                    Some(UNKNOWN_BYTES)
                }
                _ => Some("native code cannot run on into something that is not SWEET16"),
            };
            if let Some(cause) = cause {
                report(context, following.unwrap_or(item).place, cause);
            }
        }
    }
    let Some(code) = code else { return };
    if code.op.form() == Form::Branch || code.is_jump {
        let (place, value) = (item.place.with(code.operand.span), unit.value(code.operand.expr));
        match code.target {
            Some(to) if other_engine(to) => {
                report(context, place, "a branch cannot go between native and interpreted code")
            }
            Some(to) if map.instruction(to).is_some() => {}
            _ if !native => {}
            _ if matches!(value, Value::Fault(_)) => {
                code.operand.report_no_number(value, item.place, "", context)
            }
            _ => report(
                context,
                place,
                "native code can branch only to a SWEET16 instruction, named by a label",
            ),
        }
    }
    let is_used = |hook: HookKind| unit.hooks[hook].used_at.is_some();
    let resumes_interpreter = is_used(HookKind::FastExecute) || is_used(HookKind::CompactExecute);
    if native && code.op == Op::Bk && resumes_interpreter {
        report(
            context,
            item.place,
            "a handler that resumes at `Sweet16_Execute` cannot resume native code: it must end in `RTI`",
        );
    }
}

/// An RS that no BS of its own block leads to pops what an earlier block pushed before it left. The
/// engines push addresses of different kinds of code, so both must be native or neither.
fn returns(map: &Map, context: &mut Context) {
    let mut routines = Vec::new();
    for at in 0..map.items.len() {
        if let Some(Instruction { op: Op::Bs, target: Some(to), .. }) = map.instruction(at)
            && map.reached[at]
        {
            routines.push(to);
        }
    }
    let (outermost, called) = (map.flood(map.entries(), false), map.flood(routines, true));
    let op_at = |at: usize| Some(map.instruction(at)?.op);
    let mut leaves_midway = [false; 2];
    for at in 0..map.items.len() {
        if called[at] && matches!(op_at(at), Some(Op::Rtn | Op::Xjsr | Op::Call | Op::Bk)) {
            leaves_midway[usize::from(map.is_native(at))] = true;
        }
    }
    for at in 0..map.items.len() {
        let is_stray = outermost[at] && matches!(op_at(at), Some(Op::Rs));
        if is_stray && leaves_midway[usize::from(!map.is_native(at))] {
            report(
                context,
                map.items[at].place,
                "this `RS` may return from a `BS` of another engine, and one of the two is native",
            );
        }
    }
}

/// Values that point into native code's bytecode, which does not exist.
fn addresses(unit: &Unit, map: &Map, context: &mut Context) {
    let mut names_code = vec![false; unit.symbols.values.len()];
    let mut after_data = false;
    for (at, item) in map.items.iter().enumerate() {
        if let Kind::Label(symbol) = item.kind {
            // Of two labels between a table and a subroutine, the first marks the table's end.
            let ends_data = after_data
                && matches!(map.items.get(at + 1), Some(next) if matches!(next.kind, Kind::Label(_)));
            names_code[symbol.index()] = map.is_native_instruction(map.next(at)) && !ends_data;
        } else if !is_mark(item) {
            after_data = !item.kind.is_code() && !map.is_native(at);
        }
    }
    let mentions_code = |unit: &Unit, names_code: &[bool], expr| {
        let mut found = false;
        unit.exprs.walk(expr, &mut |node| {
            found |= matches!(node, Node::Symbol(symbol) if names_code[symbol.index()])
        });
        found
    };
    for &(symbol, expr) in &unit.symbols.equates {
        names_code[symbol.index()] |= mentions_code(unit, &names_code, expr);
    }

    for (at, item) in map.items.iter().enumerate() {
        let Some((value, is_exact)) = value_of(map, at) else { continue };
        let whole = match unit.exprs.node(value.expr) {
            Node::Unary(UnaryOp::LowByte | UnaryOp::HighByte, inner) => inner,
            _ => value.expr,
        };
        if lands_in_code(unit, map, whole, is_exact) || mentions_code(unit, &names_code, value.expr)
        {
            report(
                context,
                item.place.with(value.span),
                "this points into a native block, which has no bytecode to read, patch or jump to",
            );
        }
    }
}

/// Whether an address is within native code. `is_exact` says that the byte there is surely meant:
/// `table - 1` and `table + LENGTH` may brush against a neighbour without meaning it.
fn lands_in_code(unit: &Unit, map: &Map, address: Expr, is_exact: bool) -> bool {
    let Some((label, distance)) = map.positions.relative(unit, address) else { return false };
    let Some((to, within)) = map.positions.landing((label, distance)) else { return false };
    if distance <= 0 {
        return distance < 0 && is_exact && map.is_native(to);
    }
    let passes_code = (label..to).any(|at| map.is_native(at));
    map.is_native(to) && (within > 0 || passes_code) || is_exact && passes_code
}

/// The value that an item uses as data or as an address, and whether the byte there is surely meant.
fn value_of(map: &Map, at: usize) -> Option<(Arg, bool)> {
    let is_jump = |at| map.instruction(at).is_some_and(|it| it.is_jump);
    let is_far_jump = map.instruction(at + 1).is_some_and(|it| it.is_jump && it.op == Op::St);
    match map.items[at].kind {
        Kind::Machine(machine) => Some((
            machine.operand,
            matches!(machine.mode, Mode::Absolute | Mode::ZeroPage | Mode::Relative),
        )),
        Kind::Value(value, _) | Kind::Fill { value, .. } => Some((value, false)),
        // Native jumps are translated, and `flow` has seen to the others that can run.
        Kind::Bytecode(code)
            if code.op.form() == Form::Branch
                || is_jump(at)
                || code.op == Op::Set && is_far_jump =>
        {
            (!map.is_native(at)).then_some((code.operand, false))
        }
        Kind::Bytecode(code) => Some((code.operand, code.op != Op::Set)),
        _ => None,
    }
}
