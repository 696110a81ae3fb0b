//! PNG and GIF files to pixels, with the colours that Java's reader gives Kick. Transparency is dropped.

use std::io::Cursor;

use sweet16_base::limits;

type Decoded = Result<(usize, Vec<u32>), String>;

pub(super) fn decode(bytes: &[u8]) -> Decoded {
    match bytes {
        [0x89, b'P', b'N', b'G', ..] => png(bytes),
        [b'G', b'I', b'F', ..] => gif(bytes),
        [0xFF, 0xD8, ..] => Err("it is a JPEG".into()),
        _ => Err("it is neither a PNG nor a GIF".into()),
    }
}

fn check_size(width: usize, height: usize) -> Result<(), String> {
    if width.saturating_mul(height) > limits::PICTURE_PIXELS {
        return Err(format!("it has over {} pixels, which is the limit", limits::PICTURE_PIXELS));
    }
    Ok(())
}

fn rgb(colour: &[u8]) -> u32 {
    u32::from_be_bytes([0, colour[0], colour[1], colour[2]])
}

fn png(bytes: &[u8]) -> Decoded {
    let mut decoder = png::Decoder::new(Cursor::new(bytes));
    decoder.set_transformations(png::Transformations::normalize_to_color8());
    let mut reader = decoder.read_info().map_err(|error| error.to_string())?;
    let (width, height) = (reader.info().width as usize, reader.info().height as usize);
    check_size(width, height)?;
    let is_linear = reader.info().bit_depth as u8 >= 8;
    let mut samples = vec![0; reader.output_buffer_size().unwrap_or(0)];
    let frame = reader.next_frame(&mut samples).map_err(|error| error.to_string())?;
    let pixels = samples.chunks_exact(frame.color_type.samples()).map(|pixel| match *pixel {
        [grey] | [grey, _] => rgb(&[if is_linear { to_srgb(grey) } else { grey }; 3]),
        _ => rgb(pixel),
    });
    Ok((width, pixels.collect()))
}

/// Java takes the greys of eight bits or more to be linear.
fn to_srgb(grey: u8) -> u8 {
    let linear = f64::from(grey) / 255.0;
    let srgb =
        if linear <= 0.003_130_8 { 12.92 * linear } else { 1.055 * linear.powf(1.0 / 2.4) - 0.055 };
    (srgb * 255.0).round() as u8
}

/// The first frame.
fn gif(bytes: &[u8]) -> Decoded {
    let mut decoder =
        gif::DecodeOptions::new().read_info(bytes).map_err(|error| error.to_string())?;
    let shared = decoder.global_palette().unwrap_or_default().to_vec();
    let frame = decoder.read_next_frame().map_err(|error| error.to_string())?;
    let frame = frame.ok_or("it has no frame")?;
    check_size(frame.width.into(), frame.height.into())?;
    let palette: Vec<_> =
        frame.palette.as_ref().unwrap_or(&shared).chunks_exact(3).map(rgb).collect();
    let pixels =
        frame.buffer.iter().map(|&index| palette.get(usize::from(index)).copied().unwrap_or(0));
    Ok((frame.width.into(), pixels.collect()))
}
