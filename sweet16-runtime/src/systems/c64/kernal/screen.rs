//! The KERNAL's routines for the screen.

use super::call::Kernal;
use crate::cpu::flag;
use crate::systems::c64::variable::*;

impl Kernal<'_> {
    /// CHROUT to the screen.
    pub(super) fn print(&mut self, character: u8) {
        self.console.record_output(self.board, character);
        self.echo(character);
    }

    /// Shows a character that is not part of the program's output.
    pub(super) fn echo(&mut self, character: u8) {
        self.edit(|editor| editor.print(character));
        self.load_a(character);
        self.set_carry(false);
        self.enable_interrupts();
    }

    /// Moves the cursor by `movement`, which gives the row after the cursor's line, and leaves in
    /// the registers what the ROM's search for that row leaves.
    pub(super) fn move_cursor(&mut self, movement: fn(&mut super::editor::Editor<'_>) -> u8) {
        let ((row, link), has_added) = self.edit(|editor| {
            let row = movement(editor);
            (row, editor.link(row))
        });
        if has_added {
            self.set_carry(false);
        }
        self.set_xy([row, link]);
        self.load_a(self.get(COLOUR_POINTER + 1));
    }

    pub(super) fn clear_screen(&mut self) {
        self.move_cursor(|editor| editor.clear());
        self.set_carry(true);
    }

    pub(super) fn clear_row(&mut self) {
        let row = self.core.registers.x;
        self.edit(|editor| editor.clear_row(row));
        (self.core.registers.a, self.core.registers.y) = (b' ', 0xFF);
        self.core.set_negative_zero(0xFF);
    }

    /// PLOT: moves the cursor if the carry is clear, and says where it is.
    pub(super) fn plot(&mut self) {
        let registers = self.core.registers;
        if registers.p & flag::CARRY == 0 {
            self.set(ROW, registers.x);
            self.set(COLUMN, registers.y);
            self.move_cursor(|editor| editor.place_cursor());
        }
        self.set_xy([self.get(ROW), self.get(COLUMN)]);
        self.core.set_negative_zero(self.get(COLUMN));
    }

    /// The jiffy interrupt's turn at the cursor.
    pub(super) fn blink_cursor(&mut self) {
        const JIFFIES_IN_A_BLINK: u8 = 20;

        if self.get(CURSOR_OFF) != 0 {
            return;
        }
        self.set(BLINK_COUNT, self.get(BLINK_COUNT).wrapping_sub(1));
        if self.get(BLINK_COUNT) != 0 {
            return;
        }
        self.set(BLINK_COUNT, JIFFIES_IN_A_BLINK);
        let (column, was_shown) = (self.get(COLUMN), self.get(BLINK_PHASE) & 1 != 0);
        self.set(BLINK_PHASE, (self.get(BLINK_PHASE) >> 1) + u8::from(!was_shown));
        let ([code, colour], _) = self.edit(|editor| {
            editor.update_colour_pointer();
            editor.cell(column)
        });
        if !was_shown {
            self.set(UNDER_CURSOR, code);
            self.set(COLOUR_UNDER_CURSOR, colour);
        }
        let colour = self.get(if was_shown { COLOUR_UNDER_CURSOR } else { COLOUR });
        self.edit(|editor| editor.set_cell(column, [code ^ 0x80, colour]));
    }

    /// Puts back the character that the cursor covers, if it shows.
    pub(super) fn hide_cursor(&mut self) {
        if self.get(BLINK_PHASE) != 0 {
            let (column, cell) =
                (self.get(COLUMN), [self.get(UNDER_CURSOR), self.get(COLOUR_UNDER_CURSOR)]);
            self.set(BLINK_PHASE, 0);
            self.set(BLINK_COUNT, 2);
            self.edit(|editor| editor.set_cell(column, cell));
        }
    }
}
