//! Text that goes on from a cursor, wraps at the edge and scrolls at the foot.

/// The spaces from one tab stop to the next.
pub(crate) const TAB: usize = 4;

/// Rows to write in. A column is a cell, or a pixel where letters differ in width.
pub(crate) trait Typewriter {
    /// The columns and the rows.
    fn room(&self) -> (usize, usize);

    /// The cursor's column and row. The column may be past the last.
    fn carriage(&mut self) -> (&mut usize, &mut usize);

    /// Moves every row up by one, and erases the last.
    fn scroll_up(&mut self);

    fn new_line(&mut self) {
        let (rows, (column, row)) = (self.room().1, self.carriage());
        *column = 0;
        if *row + 1 < rows {
            *row += 1;
        } else {
            self.scroll_up();
        }
    }

    /// Moves the cursor past something so wide, and gives the column and row where that goes.
    #[inline]
    fn take_room(&mut self, width: usize) -> (usize, usize) {
        let columns = self.room().0;
        if *self.carriage().0 + width.min(columns) > columns {
            self.new_line();
        }
        let (column, row) = self.carriage();
        (core::mem::replace(column, *column + width), *row)
    }

    /// Obeys a character that only moves the cursor, and says whether it was one.
    #[inline]
    fn steer(&mut self, character: char, space: usize) -> bool {
        let column = self.carriage().0;
        match character {
            '\n' => self.new_line(),
            '\r' => *column = 0,
            '\t' => *column = (*column + 1).next_multiple_of(TAB * space),
            _ => return false,
        }
        true
    }
}
