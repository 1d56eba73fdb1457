//! How each format prints a run, and what an undamaged log of it looks like.

use hwalloc_trace::Patterns;

use super::{
    program::{Step, dump, print, valgrind_summary},
    strict::{Grammar, Rule},
};

pub struct Log {
    pub name: &'static str,
    pub print: fn(&[Step]) -> String,
    pub has_reallocs: bool,
    pub patterns: Option<Patterns>,
    pub grammar: Grammar,
}

/// A table cannot be read without its header row, so that is spared.
pub const HEADER: &str = "op,id,size,note\n";
const BANNER: &str = "*** Booting Zephyr OS ***\n";
const ZEPHYR: &str = r"(?<banner>\*\*\* Booting)";

fn log(name: &'static str, print: fn(&[Step]) -> String, grammar: Grammar) -> Log {
    Log { name, print, has_reallocs: true, patterns: None, grammar }
}

pub fn traces() -> Vec<Log> {
    let native = |steps: &_| {
        print(
            steps,
            ["1 {new id} {size}", "0 {old id}", "1 {new id} {size} #realloc={old id}\n0 {old id}"],
        )
    };
    let lab = |steps: &_| {
        print(
            steps,
            ["a {new id} {size}", "f {old id}", "r {old id} {size}\nf {old id}\na {new id} 8"],
        )
    };
    let table = |steps: &_| {
        HEADER.to_owned()
            + &print(
                steps,
                ["malloc,{new id},{size},\"kept, until\nthe end\"", "free,{old id},,done", ""],
            )
    };
    let mtrace = |steps: &_| {
        let templates = [
            "@ ./app:[0x11a1] + {new} {hex size}",
            "@ ./app:[0x126d] - {old}",
            "@ ./app:[0x11f3] < {old}\n@ ./app:[0x11f3] > {new} {hex size}",
        ];
        format!("= Start\n{}= End\n", print(steps, templates))
    };
    let native_lines =
        [r"^ *#", r"^ *0*1 +(?<new>NUM) +(?<size>NUM) *(#.*)?$", r"^ *0+ +(?<old>NUM) *(#.*)?$"];
    let lab_lines = [
        r"^a +(?<new>NUM) +(?<size>NUM)$",
        r"^f (?<old>NUM)$",
        r"^r (?<old>(?<new>NUM)) (?<size>NUM)$",
    ];
    let table_lines = [
        r#"^(m?alloc|a),(?<new>NUM),(?<size>NUM)"?(,"[^"]*"?[^,]*|,[^,]*|),*$"#,
        r"^(free|f),(?<old>NUM)(,(NUM)?(,.*)?)?$",
        r#"^[^"]*"$|^op,id"#,
    ];
    let mtrace_lines = [
        r"^(?<banner>= Start)|^(?<end>= End)|^=",
        r"^@([^\]]|\][^ ])*\]? *(\+|(?<to>>)) (?<new>HEX) (?<size>HEX)$",
        r"^@([^\]]|\][^ ])*\]? *(- (?<old>HEX)|< (?<from>HEX))$",
    ];
    vec![
        log("native", native, Grammar::new(None, &native_lines, &[Rule::Ids])),
        log("malloc-lab", lab, Grammar::new(None, &lab_lines, &[Rule::Ids, Rule::Lab])),
        Log {
            has_reallocs: false,
            ..log("table", table, Grammar::new(None, &table_lines, &[Rule::Ids]))
        },
        log("mtrace", mtrace, Grammar::new(None, &mtrace_lines, &[])),
    ]
}

pub fn tools() -> Vec<Log> {
    let valgrind = |steps: &_| {
        let templates = [
            "--4897-- malloc({size}) = {new}",
            "--4897-- free({old})",
            "--4897-- realloc({old},{size}) = {new}",
        ];
        format!("==4897== Command: ./app\n{}{}", print(steps, templates), valgrind_summary(steps))
    };
    let ltrace = |steps: &_| {
        print(
            steps,
            [
                "malloc({size})   = {new}",
                "free({old})   = <void>\nputs(\"ok\") = 3",
                "realloc({old}, {size})   = {new}",
            ],
        )
    };
    let valgrind_lines = [
        r"(?<exec>Command:)",
        r"usage: (?<allocs>NUM) allocs, (?<frees>NUM) frees, (?<bytes>NUM) bytes",
        r"-- malloc\((?<size>NUM)\) = (?<new>HEX)$",
        r"-- free\((?<old>HEX)\)",
        r"-- realloc\((?<old>HEX),(?<size>NUM)\) = (?<new>HEX)$",
    ];
    let ltrace_lines = [
        r"malloc\((?<size>NUM)\) *= *(?<new>HEX)$",
        r"free\((?<old>HEX)\)",
        r"realloc\((?<old>HEX), *(?<size>NUM)\) *= *(?<new>HEX)$",
    ];
    let valgrind_mark =
        r"--4897-- (malloc|free|realloc)\(|==4897== +(Command:.*|total heap usage: )";
    vec![
        log("valgrind", valgrind, Grammar::new(Some(valgrind_mark), &valgrind_lines, &[])),
        log(
            "ltrace",
            ltrace,
            Grammar::new(Some(r"(^|[^a-z])(malloc|free|realloc)\("), &ltrace_lines, &[]),
        ),
    ]
}

pub fn boards() -> Vec<Log> {
    let mbed = |steps: &_| {
        print(
            steps,
            [
                "#m:{new};0x600d-{size}",
                "#f:0x0;0x6041-{old}\nsampling",
                "#r:{new};0x6027-{old};{size}",
            ],
        )
    };
    let board = |steps: &_| {
        let templates = [
            "~heap {count} a {new} {size}",
            "~heap {count} f {old}\nsampling",
            "~heap {count} r {old} {new} {size}",
        ];
        BANNER.to_owned() + &print(steps, templates)
    };
    let mbed_lines = [
        r"#m:(?<new>HEX);HEX-(?<size>HEX)$",
        r"#f:HEX;HEX-(?<old>HEX)$",
        r"#r:(?<new>HEX);HEX-(?<old>HEX);(?<size>HEX)$",
    ];
    let board_lines = [
        r"~heap *(?<count>NUM) a (?<new>HEX) (?<size>HEX)( NUM)?$",
        r"~heap *(?<count>NUM) f (?<old>HEX)$",
        r"~heap *(?<count>NUM) r (?<old>HEX) (?<new>HEX) (?<size>HEX)$",
    ];
    vec![
        log("mbed", mbed, Grammar::new(Some("#[mcrf]:"), &mbed_lines, &[Rule::Disjoint])),
        log("board", board, Grammar::new(Some("~heap"), &board_lines, &[])),
    ]
}

pub fn esp_idf() -> Vec<Log> {
    let events = |steps: &_| {
        let templates = [
            "[0.{time}] HEAP: Allocated {size} bytes @ {new} from task \"main\" on core 0 by:",
            "[0.{time}] HEAP: Freed bytes @ {old} from task \"main\" on core 0 by:\nmain/list.c:30",
            "",
        ];
        print(steps, templates)
    };
    let event_lines =
        [r"Allocated (?<size>NUM) bytes @ (?<new>HEX) from", r"Freed bytes @ (?<old>HEX) from"];
    let dump_lines = [
        r"Trace: (?<records>NUM) records",
        r"(?<alive>NUM) bytes alive",
        r"(?<size>NUM) bytes \(@ (?<new>HEX)(.*(?<freed>freed))?",
        r"^(?<freed>freed)",
    ];
    let dump_mark = r"Heap Trace: NUM records\b|NUM bytes alive in trace\b| bytes \(@ |^freed by ";
    let dumped = || Grammar::new(Some(dump_mark), &dump_lines, &[Rule::Dump]);
    let event_mark = "HEAP: (Allocated NUM bytes @|Freed bytes) ";
    let logs = [
        log(
            "esp-idf events",
            events,
            Grammar::new(Some(event_mark), &event_lines, &[Rule::Disjoint]),
        ),
        log(
            "esp-idf dump",
            |steps| dump(steps, " caller 0x400d1111\nfreed by 0x400d3333"),
            dumped(),
        ),
        log("esp-idf dump without stacks", |steps| dump(steps, " freed"), dumped()),
    ];
    logs.map(|log| Log { has_reallocs: false, ..log }).into()
}

pub fn patterns() -> Vec<Log> {
    let patterns = Patterns::new(
        r"got (?<size>\d+) at (?<addr>0x[0-9a-f]+)",
        Some("put (?<addr>0x[0-9a-f]+)"),
    )
    .unwrap();
    let bare = |steps: &_| print(steps, ["got {size} at {new}", "put {old}", ""]);
    let stamped = |steps: &_| {
        let templates = [
            "[00:00:01.{time}] <dbg> pool: got {size} at {new}",
            "[00:00:01.{time}] <dbg> pool: put {old}",
            "",
        ];
        BANNER.to_owned() + &print(steps, templates)
    };
    let lines = [
        ZEPHYR,
        "put (?<old>0x[0-9a-f]+).*got (?<size>NUM) at (?<new>0x[0-9a-f]+)",
        "got (?<size>NUM) at (?<new>0x[0-9a-f]+).*put (?<old>0x[0-9a-f]+)",
        "got (?<size>NUM) at (?<new>0x[0-9a-f]+)",
        "put (?<old>0x[0-9a-f]+)",
    ];
    let mark = r"\*\*\* Booting.*|put 0x[0-9a-f][^\[]* got NUM at 0x[0-9a-f]|got NUM at 0x[0-9a-f][^\[]* put 0x[0-9a-f]|got NUM at 0x[0-9a-f]|put 0x[0-9a-f]";
    let grammar = || Grammar::new(Some(mark), &lines, &[Rule::Disjoint]);
    let logs = [log("pattern", bare, grammar()), log("stamped pattern", stamped, grammar())];
    logs.map(|log| Log { has_reallocs: false, patterns: Some(patterns.clone()), ..log }).into()
}
