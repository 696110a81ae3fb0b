//! Disks and the other files that a program ships in.

use std::fs;
use std::process::Command;

use sweet16_asm::Program;
use sweet16_runtime::{D64, ImageError, Machine, write_file, write_image};

/// Where track 18 starts.
const BAM: usize = 0x16500;

fn program() -> Program {
    Program::from_prg(&[0x00, 0xC0, 0x60]).unwrap()
}

/// Twenty files, with sizes on each side of a block's edge.
fn twenty_files() -> Vec<(String, Vec<u8>)> {
    let mut random = fastrand::Rng::with_seed(64);
    let edges = [1, 2, 3, 253, 254, 255, 508, 509, 50_000];
    let file = |n: usize| {
        let mut bytes = vec![0; edges.get(n).copied().unwrap_or_else(|| random.usize(600..9000))];
        random.fill(&mut bytes);
        (format!("file{n}"), bytes)
    };
    (0..20).map(file).collect()
}

fn disk_of(files: &[(String, Vec<u8>)]) -> D64 {
    let mut disk = D64::new("test").unwrap();
    files.iter().for_each(|(name, bytes)| disk.add(name, bytes).unwrap());
    disk
}

#[test]
fn random_disks_read_back_and_their_bam_counts_the_free_blocks() {
    let mut random = fastrand::Rng::with_seed(1541);
    for round in 0..12 {
        let mut disk = D64::new("random").unwrap();
        for n in 0..random.usize(..200) {
            let bytes = vec![n as u8; random.usize(..1 << (4 + round))];
            let before = disk.clone();
            assert!(disk.add(&format!("f{n}"), &bytes).is_ok() || disk == before);
        }
        let image = disk.to_bytes().unwrap();
        assert_eq!(D64::from_bytes(&image).unwrap(), disk);
        let tracks = image[BAM + 4..BAM + 144].chunks(4).enumerate().filter(|&(n, _)| n != 17);
        assert_eq!(tracks.map(|(_, entry)| entry[0] as usize).sum::<usize>(), disk.blocks_free());
    }
}

#[test]
fn a_disk_holds_exactly_664_blocks_and_144_names() {
    let mut disk = D64::new("full").unwrap();
    let error = disk.add("big", &[7; 664 * 254 + 1]).unwrap_err().to_string();
    assert!(error.contains("`BIG` needs 665 blocks and 664 are free"), "{error}");
    disk.add("big", &[7; 664 * 254]).unwrap();
    assert_eq!(D64::from_bytes(&disk.to_bytes().unwrap()).unwrap(), disk);

    let mut disk = D64::new("full").unwrap();
    (0..144).for_each(|n| disk.add(&n.to_string(), &[1]).unwrap());
    assert!(matches!(disk.add("more", &[1]), Err(ImageError::DirectoryFull { .. })));
    assert!(matches!(disk.add("7", &[1]), Err(ImageError::NameTaken { .. })));
    for name in ["", "a*", "seventeen letters", "$", "é"] {
        assert!(matches!(disk.add(name, &[1]), Err(ImageError::BadName { .. })), "{name}");
    }
}

#[test]
fn damage_is_named_and_affects_only_its_own_file() {
    let image = disk_of(&twenty_files()).to_bytes().unwrap();
    assert!(D64::from_bytes(&image[..1000]).unwrap_err().to_string().contains("truncated"));
    let first_block = BAM - 21 * 256;
    let with_link = |at: usize, link: [u8; 2]| [&image[..at], &link, &image[at + 2..]].concat();
    let mut error_bytes = vec![1; 683];
    error_bytes[first_block / 256] = 5;
    for (image, files, message) in [
        (with_link(BAM + 256, [18, 1]), 8, "the directory loops back to track 18, sector 1"),
        (with_link(first_block, [17, 0]), 19, "`FILE0` loops back to track 17, sector 0"),
        (with_link(first_block, [17, 21]), 19, "track 17, sector 21, which does not exist"),
        (with_link(first_block, [36, 0]), 19, "track 36, sector 0, which does not exist"),
        ([&image[..], &error_bytes].concat(), 19, "`FILE0` has a read error 23 at track 17"),
    ] {
        let disk = D64::from_bytes(&image).unwrap();
        let damage: Vec<String> = disk.damage().iter().map(ToString::to_string).collect();
        assert!(damage.len() == 1 && damage[0].contains(message), "{damage:?}");
        assert_eq!((disk.files().count(), disk.first_program().is_some()), (files, files == 8));
    }
}

#[test]
fn adding_a_file_changes_only_free_sectors_the_bam_and_one_entry() {
    let mut image = disk_of(&twenty_files()[..3]).to_bytes().unwrap();
    let directory = BAM + 256;
    // Another ID, a lock, directory art that leads nowhere, and a loader's unlisted sectors.
    image[BAM + 0xA2..][..2].copy_from_slice(b"XY");
    image[directory + 2] |= 0x40;
    image[directory + 3 * 32 + 2..][..19].copy_from_slice(b"\x80\x63\x63----------------");
    let track_16 = BAM - 2 * 21 * 256;
    image[track_16..][..21 * 256].iter_mut().zip(0..).for_each(|(byte, n)| *byte = (n % 251) as u8);
    // Forty tracks, with error bytes that rule out a sector of track 15.
    image.resize(768 * 256, 0x77);
    image.extend((0..768).map(|sector| if sector == 14 * 21 { 2 } else { 1 }));

    let mut disk = D64::from_bytes(&image).unwrap();
    assert_eq!((disk.to_bytes().unwrap() == image, disk.damage().len()), (true, 0));
    let file = vec![9; 40 * 254];
    disk.add("my_file", &file).unwrap();
    let edited = disk.to_bytes().unwrap();
    let entry = directory + 4 * 32;
    for at in (0..image.len()).filter(|&at| edited[at] != image[at]) {
        let was_blank = image[at & !255..][..256] == [0; 256] && at / 256 != 14 * 21;
        assert!(was_blank || (BAM + 4..BAM + 144).contains(&at) || at / 32 == entry / 32, "{at:x}");
    }
    assert_eq!(&edited[entry + 5..][..8], b"MY\x5FFILE\xA0");
    assert_eq!(D64::from_bytes(&edited).unwrap().file("my_file"), Some(&file[..]));
    // The graphic that looks like an underscore is read as one too.
    let old = [&edited[..entry + 7], &[0xA4], &edited[entry + 8..]].concat();
    assert_eq!(D64::from_bytes(&old).unwrap().file("my_file"), Some(&file[..]));
    assert!(D64::from_bytes(&old).unwrap().add("my_file", &file).is_err());
}

/// `FUZZ_ROUNDS` turns this into a long run.
#[test]
fn mutated_disks_and_random_prgs_never_panic() {
    let rounds = std::env::var("FUZZ_ROUNDS").map_or(200, |rounds| rounds.parse().unwrap());
    let mut random = fastrand::Rng::with_seed(8);
    let original = disk_of(&twenty_files()).to_bytes().unwrap();
    let (mut disks, mut programs) = (0, 0);
    for _ in 0..rounds {
        let mut image = original.clone();
        for _ in 0..random.usize(1..6) {
            let link = random.usize(..683) * 256 + random.usize(..2);
            let at = if random.bool() { link } else { BAM + random.usize(..2048) };
            image[at] = if random.bool() { random.u8(..) } else { random.u8(..40) };
        }
        if let Ok(disk) = D64::from_bytes(&image) {
            disks += disk.files().count().min(1);
            let mut edited = disk.clone();
            if edited.add("new", &[5; 3000]).is_ok() {
                assert_eq!(edited.file("new"), Some(&[5; 3000][..]));
                assert!(disk.files().all(|file| edited.files().any(|other| other == file)));
            }
        }
        let mut prg = b"\x01\x08\x0b\x08\x0a\x00\x9e2061\0\0\0".to_vec();
        prg.extend((0..random.usize(..80)).map(|_| random.u8(..)));
        for _ in 0..random.usize(..3) {
            prg[random.usize(..14)] = random.u8(..);
        }
        prg.truncate(random.usize(..200));
        if let Ok(program) = Program::from_prg(&prg) {
            assert_eq!(program.to_prg(), prg);
            let mut c64 = Machine::c64(&program);
            assert!(!c64.run(20_000).to_string().is_empty() && c64.screen().text().len() < 5000);
            programs += 1;
        }
    }
    assert!(disks > 0 && programs > 0);
}

#[test]
#[ignore = "runs cbmconvert"]
fn cbmconvert_reads_our_disk_and_we_read_its() {
    let folder = tempfile::tempdir().unwrap();
    let convert = |arguments: &[String]| {
        let output =
            Command::new("cbmconvert").args(arguments).current_dir(&folder).output().unwrap();
        assert!(output.status.success(), "{output:?}");
    };
    let files = twenty_files();
    fs::write(folder.path().join("ours.d64"), disk_of(&files).to_bytes().unwrap()).unwrap();
    convert(&["-N", "-d", "ours.d64"].map(String::from));
    let mut arguments = ["-D4", "theirs.d64", "-n"].map(String::from).to_vec();
    for (name, bytes) in &files {
        let path = format!("{name}.prg");
        assert!(&fs::read(folder.path().join(&path)).unwrap() == bytes, "{name}");
        arguments.push(path);
    }
    convert(&arguments);
    let theirs = D64::from_bytes(&fs::read(folder.path().join("theirs.d64")).unwrap()).unwrap();
    files.iter().for_each(|(name, bytes)| assert!(theirs.file(name) == Some(bytes), "{name}"));

    // It takes blocks from our BAM, so a wrong one would make it overwrite a file.
    fs::write(folder.path().join("extra.prg"), vec![9; disk_of(&files).blocks_free() * 254])
        .unwrap();
    convert(&["-D4", "ours.d64", "-n", "extra.prg"].map(String::from));
    let full = D64::from_bytes(&fs::read(folder.path().join("ours.d64")).unwrap()).unwrap();
    files.iter().for_each(|(name, bytes)| assert!(full.file(name) == Some(bytes), "{name}"));
    assert_eq!(full.blocks_free(), 0);
}

#[test]
fn the_extension_picks_the_format_and_a_failure_leaves_nothing_behind() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name| folder.path().join(name);
    write_image(&program(), path("My long game, v2 é.D64")).unwrap();
    let disk = D64::from_bytes(&fs::read(path("My long game, v2 é.D64")).unwrap()).unwrap();
    assert_eq!(disk.file("my long game- v2"), Some(&program().to_prg()[..]));
    assert!(matches!(
        write_image(&program(), path("a.tap")),
        Err(ImageError::UnknownFormat { .. })
    ));
    assert!(matches!(write_file(path("missing/a.prg"), b"x"), Err(ImageError::Write { .. })));
    assert!(matches!(write_file(path("slash.prg/"), b"x"), Err(ImageError::Write { .. })));
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
}

#[test]
#[cfg(feature = "zip")]
#[ignore = "runs python3"]
fn python_unpacks_the_zip_and_the_base64() {
    let folder = tempfile::tempdir().unwrap();
    write_image(&program(), folder.path().join("game.zip")).unwrap();
    write_image(&program(), folder.path().join("game.b64")).unwrap();
    let script = "import base64, zipfile
assert base64.b64decode(open('game.b64').read()) == open('game.zip', 'rb').read()
z = zipfile.ZipFile('game.zip')
print(z.read('game.prg').hex(), z.infolist()[0].date_time)";
    let output =
        Command::new("python3").args(["-c", script]).current_dir(&folder).output().unwrap();
    assert_eq!(String::from_utf8_lossy(&output.stdout), "00c060 (1980, 1, 1, 0, 0, 0)\n");
}

#[test]
#[cfg(feature = "base64")]
fn a_link_holds_json_in_which_the_name_stays_text() {
    let link = sweet16_runtime::browser_link(&program(), "-a \"b\"\\#é");
    let mut parts = link.strip_prefix("https://vice.janicek.co/c64/#").unwrap().split('%');
    let mut json = parts.next().unwrap().as_bytes().to_vec();
    for part in parts {
        json.push(u8::from_str_radix(&part[..2], 16).unwrap());
        json.extend(part[2..].bytes());
    }
    let name = "a \"b\"_#é.prg";
    let expected =
        serde_json::json!({"files": {name: "data:;base64,AMBg"}, "vice": {"-autostart": name}});
    assert_eq!(serde_json::from_slice::<serde_json::Value>(&json).unwrap(), expected);
}
