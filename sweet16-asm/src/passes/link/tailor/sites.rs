//! The instructions that the fast interpreter will run: which follows which, and how deep in loops.

use sweet16_base::ir::item::{EngineKind, Item, Kind};
use sweet16_base::ir::positions::{Positions, is_mark};
use sweet16_base::ir::unit::Unit;
use sweet16_base::isa::{Form, Op};

/// Loops within more loops than this are all alike.
pub const DEEPEST: u8 = 4;

pub struct Site {
    pub op: Op,
    /// Zero if the operation has none.
    pub register: u8,
    /// The site after it, and the one that it branches to with its offset byte.
    pub next: Option<usize>,
    pub target: Option<(usize, i8)>,
    /// In how many loops it is, counting those that call its subroutine.
    pub depth: u8,
}

impl Site {
    pub fn opcode(&self) -> u8 {
        self.op.opcode() | self.register
    }
}

pub fn find(unit: &Unit, items: &[Item]) -> Vec<Site> {
    let (positions, mut sites) = (Positions::new(unit, items), Vec::<Site>::new());
    let (mut site_of, mut branches, mut follows) = (vec![None; items.len()], Vec::new(), false);
    for (at, item) in items.iter().enumerate() {
        if is_mark(item) {
            continue;
        }
        let was_site = std::mem::take(&mut follows);
        let Kind::Bytecode(code) = item.kind else { continue };
        let has_register = matches!(code.op.form(), Form::Register | Form::RegisterValue);
        let register =
            if has_register { unit.value(code.register.expr).integer() } else { Some(0) };
        let (EngineKind::Fast, Some(register @ 0..16)) = (code.engine, register) else { continue };
        let number = sites.len();
        if was_site && sites[number - 1].op.goes_on() {
            sites[number - 1].next = Some(number);
        }
        if code.op.form() == Form::Branch {
            branches.push((number, at, code.operand.expr));
        }
        (site_of[at], follows) = (Some(number), true);
        sites.push(Site {
            op: code.op,
            register: register as u8,
            next: None,
            target: None,
            depth: 0,
        });
    }
    let target = |at: usize, operand| {
        let (label, distance) = positions.relative(unit, operand)?;
        let to = positions.item_at(label, distance)?;
        Some((site_of[to]?, i8::try_from(positions.between(at, to)? - 2).ok()?))
    };
    for &(site, at, operand) in &branches {
        sites[site].target = target(at, operand);
    }
    find_depths(&mut sites);
    sites
}

fn find_depths(sites: &mut [Site]) {
    // The last site of the loop that starts at each.
    let mut ends = vec![None; sites.len()];
    for (at, site) in sites.iter().enumerate() {
        let Some((top, _)) = site.target.filter(|&(to, _)| to <= at) else { continue };
        let returns = |site: &Site| matches!(site.op, Op::Rs | Op::Rtn);
        if site.op != Op::Bs {
            ends[top] = Some(at);
        } else if !sites[top..at].iter().any(returns) {
            // A subroutine that calls itself.
            ends[top] = sites[at..].iter().position(returns).map(|length| at + length);
        }
    }
    let mut own = vec![0_u8; sites.len()];
    for top in 0..sites.len() {
        let Some(end) = ends[top] else { continue };
        for loops in &mut own[top..end + 1] {
            *loops = loops.saturating_add(1);
        }
    }
    let mut callers = vec![0; sites.len()];
    let mut pending: Vec<usize> = (0..sites.len()).collect();
    while let Some(at) = pending.pop() {
        let site = &mut sites[at];
        site.depth = own[at].saturating_add(callers[at]).min(DEEPEST);
        let to_target = if site.op == Op::Bs { site.depth } else { callers[at] };
        for &(to, depth) in &[(site.next, callers[at]), (site.target.map(|it| it.0), to_target)] {
            if let Some(to) = to
                && callers[to] < depth
            {
                callers[to] = depth;
                pending.push(to);
            }
        }
    }
}
