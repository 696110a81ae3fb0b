//! Finding cheap code for a whole group.
//!
//! The blocks are taken in traces, the most frequent first. Along a trace the best few paths are kept
//! after each operation, and the best at its end fixes the state in which each of its blocks starts.
//! A loop is first run round twice, to see which states it settles into.

use super::instruction::Piece;
use super::path::{BYTE_WORTH, Emitter, Entry, Path};
use super::state::{REGS, Reg, State, bit};
use super::unused;
use super::ways::{Live, Ways, branch_of};
use crate::bytes::code::{CARRY, CELLS, Cells, Code, Edge, Step, Test, Var};
use crate::bytes::liveness::{Liveness, step_back};

/// How many paths are kept in code that runs once, and in code that runs often.
const NARROW_BEAM: usize = 4;
const WIDE_BEAM: usize = 24;
/// How many states are tried at the top of a loop.
const LOOP_STATES: usize = 12;
/// The cycles that a cell not yet stored is likely to cost, and that a loaded register may save.
const UNSAVED_COST: f32 = 2.4;
const LOADED_GAIN: f32 = 0.8;
/// The cycles of the jump that code on a branch's edge needs.
const DETOUR: f32 = 3.0;
const LONGEST_TRACE: usize = 64;

struct Search<'a> {
    code: &'a Code,
    emitter: Emitter,
    before: Vec<Vec<usize>>,
    /// For each block, the cells that are live at its start, and what is live after each step.
    live_in: Vec<Cells>,
    live_after: Vec<Vec<Live>>,
    /// For each block that has been done, the states in which it starts and ends.
    starts: Vec<Option<State>>,
    ends: Vec<State>,
    pieces: Vec<Piece>,
}

fn as_live(vars: &[Var]) -> Live {
    let mut live = Live { cells: 0, carry: false };
    for &var in vars {
        live.cells |= if var < CELLS { bit(var) } else { 0 };
        live.carry |= var == CARRY;
    }
    live
}

/// The code of the blocks, in their order, and then of the edges that need some.
pub fn select(code: &Code, cmos: bool) -> Vec<Piece> {
    let liveness = Liveness::of(code);
    let is_brief = code.order.iter().all(|&id| code.blocks[id].weight <= 1.0);
    let mut search = Search {
        code,
        emitter: Emitter::new(cmos, if is_brief { 8.0 } else { 0.0 }),
        before: code.predecessors(),
        live_in: Vec::new(),
        live_after: Vec::new(),
        starts: Vec::new(),
        ends: Vec::new(),
        pieces: Vec::new(),
    };
    for (id, block) in code.blocks.iter().enumerate() {
        let (mut live, mut live_after) = (liveness.before_exit(block), Vec::new());
        for step in block.steps.iter().rev() {
            live_after.push(as_live(&live));
            step_back(step.op, &mut live);
        }
        live_after.reverse();
        search.live_in.push(as_live(&liveness.0[id]).cells);
        search.live_after.push(live_after);
        search.starts.push(None);
        search.ends.push(State::default());
        search.pieces.push(Piece { code: Vec::new(), branch: None, next: Vec::new(), line: 0 });
    }
    let mut heaviest_first = Vec::new();
    for (position, &id) in code.order.iter().enumerate() {
        // Weights that differ only by rounding are equal, so that a loop's top comes before its bottom.
        let weight = (code.blocks[id].weight * 1.01).to_bits() >> 20;
        heaviest_first.push(((u32::MAX - weight) as usize, position, id));
    }
    heaviest_first.sort_unstable();
    for &(_, _, id) in &heaviest_first {
        if search.starts[id].is_none() {
            search.trace_from(id);
        }
    }
    let mut pieces = search.join();
    unused::remove(&mut pieces);
    pieces
}

impl Search<'_> {
    fn heaviest_edge(&self, id: usize) -> Option<usize> {
        match self.code.blocks[id].edges[..] {
            [yes, no] => Some(if yes.weight > no.weight { yes.to } else { no.to }),
            [only] => Some(only.to),
            _ => None,
        }
    }

    /// The block that most often leads to this one, and the side of it that does.
    fn heaviest_way_in(&self, id: usize) -> Option<(usize, usize)> {
        let (mut best, mut heaviest) = (None, -1.0);
        for &from in &self.before[id] {
            for (side, edge) in self.code.blocks[from].edges.iter().enumerate() {
                if edge.to == id && edge.weight > heaviest {
                    (best, heaviest) = (Some((from, side)), edge.weight);
                }
            }
        }
        best
    }

    fn trace_from(&mut self, first: usize) {
        let mut trace = vec![first];
        let is_open = |id: usize, trace: &[usize]| {
            self.starts[id].is_none() && !trace.contains(&id) && trace.len() < LONGEST_TRACE
        };
        while let Some(next) = self.heaviest_edge(trace[trace.len() - 1])
            && is_open(next, &trace)
        {
            trace.push(next);
        }
        let best = if self.heaviest_edge(trace[trace.len() - 1]) == Some(first) {
            self.round_loop(&trace)
        } else {
            while let Some((from, _)) = self.heaviest_way_in(trace[0])
                && is_open(from, &trace)
            {
                trace.insert(0, from);
            }
            let beam = self.first_states(trace[0]);
            self.run(&trace, beam, None)[0]
        };
        let mut blocks = trace.iter();
        let mut id = first;
        let mut entries = self.emitter.finish(best);
        while let Some(entry) = entries.pop() {
            match entry {
                Entry::Begin(state) => {
                    id = *blocks.next().expect("each block of the trace begins once");
                    self.starts[id] = Some(state);
                }
                Entry::Code(code) => self.pieces[id].code.push(code),
                Entry::End(state, branch) => {
                    (self.ends[id], self.pieces[id].branch) = (state, branch)
                }
            }
        }
    }

    /// The states in which a trace may start. Their code, if any, will go on the edge that leads there.
    fn first_states(&mut self, id: usize) -> Vec<Path> {
        let mut path = Path::default();
        let (from, side) = match self.heaviest_way_in(id) {
            Some((from, side)) if self.starts[from].is_some() => (from, side),
            _ => return vec![path],
        };
        path.state = self.along(self.ends[from], from, side);
        self.emitter.weight = self.code.blocks[from].edges[side].weight;
        let mut paths = if self.before[id].len() > 1 {
            self.generalisations(path, from, id)
        } else {
            vec![path]
        };
        for path in &mut paths {
            *path = fresh(path.state, path.cost);
        }
        paths
    }

    fn round_loop(&mut self, trace: &[usize]) -> Path {
        let (top, mut beam, mut states) = (trace[0], vec![Path::default()], vec![State::default()]);
        for wanted in [1, LOOP_STATES - 1] {
            beam = self.run(trace, beam, Some(top));
            let known = states.len();
            for path in &beam {
                if !states.contains(&path.state) && states.len() < known + wanted {
                    states.push(path.state);
                }
            }
        }
        let mut best: Option<Path> = None;
        for &state in &states {
            self.starts[top] = Some(state);
            // Code before the loop has to load what the state has. Another way round may gain by it.
            let per_fact = if self.before[top].len() > 2 { -1.0 } else { 1.0 };
            let path =
                self.run(trace, vec![fresh(state, per_fact * f32::from(state.facts()))], None)[0];
            if !matches!(best, Some(best) if best.cost <= path.cost) {
                best = Some(path);
            }
        }
        best.unwrap_or_default()
    }

    /// The best paths through a trace, the cheapest first. `then` is a block not yet done that follows it.
    fn run(&mut self, trace: &[usize], mut beam: Vec<Path>, then: Option<usize>) -> Vec<Path> {
        for (position, &id) in trace.iter().enumerate() {
            let block = &self.code.blocks[id];
            let width = if block.weight > 1.5 { WIDE_BEAM } else { NARROW_BEAM };
            self.emitter.weight = block.weight;
            for path in &mut beam {
                self.emitter.note(path, Entry::Begin(path.state));
            }
            for (at, &live) in self.live_after[id].iter().enumerate() {
                let Step { mut op, line } = block.steps[at];
                self.emitter.line = line;
                let mut ways = Ways { emitter: &mut self.emitter, live, found: Vec::new() };
                for &path in &beam {
                    ways.operation(path, op);
                }
                beam = best_of(ways.found, live.cells, block.weight, width);
                if let Some(&mut cell) = op.target() {
                    self.emitter.written_at[cell] = Some(line);
                }
            }
            self.emitter.line = block.line;
            let next = trace.get(position + 1).copied().or(then);
            let mut ends = Vec::new();
            for path in beam {
                self.exit(path, id, next, &mut ends);
            }
            let worth = next.map_or(0.0, |next| self.code.blocks[next].weight.min(block.weight));
            beam = best_of(ends, Cells::MAX, worth, width);
        }
        beam
    }

    /// The state on one side of a block's exit.
    fn along(&self, mut state: State, id: usize, side: usize) -> State {
        let block = &self.code.blocks[id];
        state.keep(self.live_in[block.edges[side].to]);
        match block.test {
            Some(Test::Carry | Test::AtLeast(..)) => state.carry = Some(side == 0),
            Some(Test::Equal(..))
                if side == 0
                    && matches!(state.compared, Some((_, _, true)))
                    && state.flags == 0 =>
            {
                state.carry = Some(true)
            }
            _ => {}
        }
        state
    }

    /// The ways to forget enough that other blocks than `from` can lead to `to` as well.
    fn generalisations(&mut self, path: Path, from: usize, to: usize) -> Vec<Path> {
        let ours = self.code.blocks[from]
            .edges
            .iter()
            .find(|edge| edge.to == to)
            .map_or(0.0, |edge| edge.weight);
        let others = (self.code.blocks[to].weight - ours).max(0.0);
        let mut paths: Vec<Path> = Vec::new();
        for (regs, keeps_carry) in [
            (&REGS[..], true),
            (&REGS[1..], true),
            (&REGS[..], false),
            (&REGS[1..], false),
            (&[Reg::Y], false),
            (&[], false),
        ] {
            let mut path = path;
            self.emitter.generalise(&mut path, regs);
            if !keeps_carry {
                path.state.carry = None;
            }
            // A register that is busy here is likely to be so on the other ways too, except for A.
            let is_a_kept = path.state.cells[0] != 0 || path.state.numbers[0].is_some();
            let mut state = path.state;
            state.keep(self.live_in[to]);
            path.cost += others
                * (0.2 * f32::from(state.facts())
                    + f32::from(u8::from(is_a_kept) + u8::from(state.carry.is_some())));
            if paths.iter().all(|it| it.state != path.state) {
                paths.push(path);
            }
        }
        paths
    }

    /// Ends a block in each way that it can, and goes on to `next`.
    fn exit(&mut self, path: Path, id: usize, next: Option<usize>, ends: &mut Vec<Path>) {
        let block = &self.code.blocks[id];
        let mut live = 0;
        // The likeliest side whose state is fixed.
        let mut fixed: Option<(Edge, State)> = None;
        for &edge in &block.edges {
            live |= self.live_in[edge.to];
            if let Some(state) = self.starts[edge.to]
                && fixed.is_none_or(|it| it.0.weight < edge.weight)
            {
                fixed = Some((edge, state));
            }
        }
        let mut ways = Ways {
            emitter: &mut self.emitter,
            live: Live { cells: live, carry: false },
            found: Vec::new(),
        };
        let mut paths = vec![path];
        if let Some(test) = block.test {
            ways.test(path, test);
            if let Some((edge, state)) = fixed
                && test != Test::Carry
            {
                let mut path = path;
                ways.emitter.conform(&mut path, &state, self.live_in[edge.to]);
                ways.test(path, test);
            }
            paths = ways.found;
        }
        for mut path in paths {
            path.state.keep(live);
            let mut choices = vec![path];
            if let Some((edge, mut state)) = fixed {
                // After a test, stores are always safe, and loads are if it is in the carry.
                match block.test {
                    Some(Test::Equal(..) | Test::Negative(_)) => {
                        state = State { unsaved: state.unsaved, ..State::default() }
                    }
                    Some(_) => state.carry = None,
                    None => choices.clear(),
                }
                self.emitter.conform(&mut path, &state, self.live_in[edge.to]);
                choices.push(path);
            }
            for path in choices {
                self.leave(path, id, next, ends);
            }
        }
    }

    /// Charges a path for what its block's other edges will cost, and takes the one to `next`.
    fn leave(&mut self, mut path: Path, id: usize, next: Option<usize>, ends: &mut Vec<Path>) {
        let block = &self.code.blocks[id];
        let onward = block.edges.iter().position(|edge| Some(edge.to) == next);
        let mut paths = vec![path];
        if let Some(side) = onward
            && self.before[block.edges[side].to].len() > 1
        {
            // The other side keeps all that is true here, so this is only to find the stores.
            path.state.carry = self.along(path.state, id, side).carry;
            paths = self.generalisations(path, id, block.edges[side].to);
        }
        for mut general in paths {
            let mut end = State { unsaved: general.state.unsaved, ..path.state };
            if onward.is_some() && !matches!(block.test, None | Some(Test::Negative(_))) {
                end.carry = None;
            }
            for (side, edge) in block.edges.iter().enumerate() {
                if Some(side) == onward {
                    continue;
                }
                let state = self.along(end, id, side);
                general.cost += match self.starts[edge.to] {
                    Some(wanted) => self.edge_path(state, &wanted, edge, true).cost,
                    None => edge.weight * UNSAVED_COST * state.unsaved.count_ones() as f32,
                };
            }
            self.emitter.weight = block.weight;
            self.emitter.note(&mut general, Entry::End(end, block.test.map(branch_of)));
            if let Some(side) = onward {
                let is_general = self.before[block.edges[side].to].len() > 1;
                general.state = if is_general { general.state } else { self.along(end, id, side) };
                general.state.keep(self.live_in[block.edges[side].to]);
            }
            ends.push(general);
        }
    }

    /// The code that takes one state to another on an edge.
    fn edge_path(&mut self, state: State, wanted: &State, edge: &Edge, is_detour: bool) -> Path {
        let mut path = fresh(state, 0.0);
        self.emitter.weight = edge.weight;
        self.emitter.conform(&mut path, wanted, self.live_in[edge.to]);
        if path.cost > 0.0 && is_detour {
            self.emitter.charge(&mut path, DETOUR, 3);
        }
        path
    }

    /// Joins the blocks, with code on each edge whose two ends have different states.
    fn join(mut self) -> Vec<Piece> {
        for &id in &self.code.order {
            let block = &self.code.blocks[id];
            (self.pieces[id].line, self.emitter.line) = (block.line, block.line);
            for (side, edge) in block.edges.iter().enumerate() {
                let wanted = self.starts[edge.to].unwrap_or_default();
                let path =
                    self.edge_path(self.along(self.ends[id], id, side), &wanted, edge, false);
                let mut piece = Piece {
                    code: Vec::new(),
                    branch: None,
                    next: vec![(edge.to, edge.weight)],
                    line: block.line,
                };
                let mut entries = self.emitter.finish(path);
                while let Some(entry) = entries.pop() {
                    if let Entry::Code(code) = entry {
                        piece.code.push(code);
                    }
                }
                let to = if piece.code.is_empty() { edge.to } else { self.pieces.len() };
                self.pieces[id].next.push((to, edge.weight));
                if to != edge.to {
                    self.pieces.push(piece);
                }
            }
        }
        self.pieces
    }
}

fn fresh(state: State, cost: f32) -> Path {
    let mut path = Path::default();
    (path.state, path.cost) = (state, cost);
    path
}

/// The `width` most promising paths with different states, the best first. `weight` is how often
/// the code that follows runs.
fn best_of(paths: Vec<Path>, live: Cells, weight: f32, width: usize) -> Vec<Path> {
    let (mut best, mut scores): (Vec<Path>, Vec<f32>) = (Vec::new(), Vec::new());
    for mut path in paths {
        path.state.keep(live);
        let debt =
            (UNSAVED_COST * weight + 2.0 * BYTE_WORTH) * path.state.unsaved.count_ones() as f32;
        let score = path.cost + debt - LOADED_GAIN * weight * f32::from(path.state.facts());
        if best.len() == width && score >= scores[width - 1] {
            continue;
        }
        let worst = match best.iter().position(|it| it.state == path.state) {
            Some(same) if scores[same] <= score => continue,
            same => same.or((best.len() == width).then_some(width - 1)),
        };
        if let Some(worst) = worst {
            best.remove(worst);
            scores.remove(worst);
        }
        let place = scores.partition_point(|&it| it <= score);
        best.insert(place, path);
        scores.insert(place, score);
    }
    best
}
