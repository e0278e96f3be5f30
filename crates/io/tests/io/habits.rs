//! Files as people save them.

use crate::{Folder, assert_noted, assert_refused, content, parse};
use location_io::Decimal;

const CLEAN: &str = "name,x,y,demand\nSète,1250.5,-20.25,1300\nMill,3400,800.75,7.5\n";

#[track_caller]
fn assert_clean(bytes: impl AsRef<[u8]>) {
    let shown = String::from_utf8_lossy(bytes.as_ref()).into_owned();
    let found = parse(bytes).unwrap_or_else(|error| panic!("{error} in {shown:?}"));
    assert_eq!(content(&found), content(&parse(CLEAN).unwrap()), "{shown:?}");
}

#[test]
fn encodings_and_line_ends_change_nothing() {
    for end in ["\n", "\r\n", "\r", "\r\r\n"] {
        for mark in ["", "\u{feff}"] {
            let text = format!("{mark}{}", CLEAN.replace('\n', end));
            assert_clean(&text);
            assert_clean(text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>());
            assert_clean(text.encode_utf16().flat_map(u16::to_be_bytes).collect::<Vec<_>>());
        }
    }
    assert_clean(CLEAN.chars().map(|letter| letter as u8).collect::<Vec<_>>());
    assert_clean(CLEAN.replace('è', "e\u{300}"));
}

#[test]
fn a_code_page_is_guessed_with_a_note_or_named() {
    let moscow = b"name,x,y\n\xcc\xee\xf1\xea\xe2\xe0,0,0\n\xca\xe0\xe7\xe0\xed\xfc,1,1\n";
    let guessed = parse(moscow).unwrap();
    assert_eq!(guessed.instance().client_id(0), "Москва");
    assert_noted(&guessed, "windows-1251");
    let folder = Folder::new();
    let czech = folder.reader(b"name,x,y\nT\xf8eb\xed\xe8,0,0\n").encoding("windows-1250");
    assert_eq!(czech.read().unwrap().instance().client_id(0), "Třebíč");
    let stray = ["name,x,y\nSète,0,0\nNîmes,1,1\n".as_bytes(), b"\xe9,2,2\n"].concat();
    assert_refused(parse(stray), "line 4: is not UTF-8");
}

#[test]
fn separators_titles_quotes_and_spacing_change_nothing() {
    for text in [
        "name;x;y;demand\nSète;1250,5;-20,25;1300\nMill;3400;800,75;7,5",
        "name;x;y;demand\nSète;1.250,5;−20,25;1.300\nMill;3 400;800,75;7,5",
        "sep=;\nname;x;y;demand\nSète;1250.5;-20.25;1300\nMill;3400;800.75;7.5",
        "name\tx\ty\tdemand\nSète\t1250,5\t-20,25\t1300\nMill\t3400\t800,75\t7,5",
        "name|x|y|demand\nSète|1250.5|-20.25|1.3e3\nMill|+3400|800.75|7.5",
        "name   x  y  demand\n Sète 1250.5 -20.25 1300\nMill 3400 800.75 7.5",
        "name,x,y,demand\n\"Sète\",\"1,250.5\",-20.25,\"1,300\"\n=\"Mill\", \"3400\",800.75,7.5",
        " NAME , X (m) ,Y,  Demand \n\nSète , 1250.5,-20.25,1300,,\n,,,\n# moved\nMill,3400,800.75,7.5",
        "Plots, as of May; draft\n\n,name,x,y,demand\n,Sète,1250.5,-20.25,1300\n,Mill,3400,800.75,7.5",
        "demand,y,x,name,remark\n1300,-20.25,1250.5,Sète,\"a;b\n\"\"c\"\"\"\n7.5,800.75,3400,Mill,",
    ] {
        assert_clean(text);
    }
}

#[test]
fn points_need_no_header() {
    for text in ["0 0 2\n3 4 7", "0,0,2\n3,4,7", "0, 0, 2\n3, 4, 7", "0;0,0;2\n3;4,0;7"] {
        let (_, weights, distances) = content(&parse(text).unwrap());
        assert_eq!((weights, distances[0][1]), (vec![2.0, 7.0], 5.0), "{text}");
    }
}

#[test]
fn a_number_that_reads_two_ways_needs_the_flag() {
    let folder = Folder::new();
    for (text, point, comma) in
        [("x;y;demand\n0;0;1.234", 1.234, 1234.0), ("x,y,demand\n0,0,\"1,234\"", 1234.0, 1.234)]
    {
        let reader = folder.reader(text);
        assert_refused(reader.read(), "line 2, column 3");
        assert_refused(reader.read(), "--decimal");
        for (mark, weight) in [(Decimal::Point, point), (Decimal::Comma, comma)] {
            assert_eq!(reader.clone().decimal(mark).read().unwrap().instance().weights(), [weight]);
        }
    }
    let settled = parse("lat;lon;demand\n48,857;2,352;1.234").unwrap();
    assert_eq!(settled.instance().weights(), [1234.0]);
}

#[test]
fn a_stored_number_is_never_grouped() {
    let point = r#"{"type": "Point", "coordinates": ["2,5", 48.857]}"#;
    let text =
        format!(r#"{{"type": "Feature", "geometry": {point}, "properties": {{"w": 1.234}}}}"#);
    let found = parse(text).unwrap();
    assert_eq!(found.client_points().unwrap(), [[48.857, 2.5]]);
    assert_eq!(found.instance().weights(), [1.234]);
}

#[test]
fn what_may_be_a_slip_is_noted() {
    for (text, words) in [
        ("x,y,homes\n0,0,5\n", "--columns weight=NAME takes them from one of `homes`"),
        ("x,y\n2.352,48.857\n4.836,45.764\n", "if they are degrees"),
        ("client,site,distance\na,Mill,1\nb,mill,2\n", "`Mill` and `mill` count as two"),
        ("from,to,km\na,b,1\nb,a,2\n", "from a place to itself"),
        ("2\n0 0\n1 1\n", "--weights"),
    ] {
        assert_noted(&parse(text).unwrap(), words);
    }
}
