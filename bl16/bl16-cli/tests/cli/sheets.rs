//! PNG sheets, imported and drawn again.

use bl16::{Game, Machine, SpriteType};

/// A sheet whose rows each start with `colors` (0xRRGGBBAA) in the last sprite, and are else clear.
fn sheet(width: u32, colors: &[u32]) -> Vec<u8> {
    let mut row = vec![0; width as usize];
    row[width as usize - 8..][..colors.len()].copy_from_slice(colors);
    let row: Vec<u8> = row.into_iter().flat_map(u32::to_be_bytes).collect();
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, width, 8);
    encoder.set_color(png::ColorType::Rgba);
    encoder.write_header().unwrap().write_image_data(&row.repeat(8)).unwrap();
    file
}

#[test]
fn each_type_keeps_what_it_can() {
    let png = sheet(16, &[0xa01010ff, 0xf0f060ff, 0x00000055]);
    for (kind, code, expected) in [
        (SpriteType::Binary, "LSP b0101\nDSP 00 0 0", [0x000000, 0xffffff, 0xffffff]),
        (SpriteType::FourBit, "LSP 0101\nDSP 40 0 0", [0xaa0000, 0xffff55, 0xffffff]),
        (SpriteType::Nes, "LSP 0101\nDSP 80 0 0", [0xa01010, 0xf0f060, 0xffffff]),
        (SpriteType::Master, "LSP 0101\nDSP C0 0 0", [0xa01010, 0xf0f060, 0xaaaaaa]),
    ] {
        let mut game = Game::from_source(code).unwrap();
        game.add_sheet(kind, 0x100, &png).unwrap();
        let mut machine = Machine::new(game);
        machine.frame(&[]).unwrap();
        assert_eq!([0, 1, 2].map(|x| machine.screen().pixel(x, 7)), expected, "{kind:?}");
    }
}

#[test]
fn a_sheet_that_does_not_fit_is_refused() {
    let four = sheet(16, &[0x1ff, 0x2ff, 0x3ff, 0x4ff]);
    for (png, cause) in [
        (&four[..], "pixel 8,0 has over 3 colours"),
        (&four[..50], "not a whole PNG"),
        (&sheet(12, &[]), "multiples of 8"),
    ] {
        let message =
            Game::default().add_sheet(SpriteType::Nes, 0x10, png).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
}
