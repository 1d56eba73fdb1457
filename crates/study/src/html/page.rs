//! One HTML file that needs nothing else. All text goes in through [`escape`].

use super::plot::{Colour, Plot};
use crate::{Part, Table};

/// The page has no scripts, and a browser may fetch nothing for it.
const POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'";

pub(super) struct Page(String);

fn escape(text: &str) -> String {
    let mut escaped = String::new();
    for character in text.chars() {
        match character {
            '&' | '<' | '>' | '"' | '\'' => escaped += &format!("&#{};", u32::from(character)),
            _ if character.is_control() => escaped.push(char::REPLACEMENT_CHARACTER),
            _ => escaped.push(character),
        }
    }
    escaped
}

/// `text` inside `tag`, which may carry attributes.
fn element(tag: &str, text: &str) -> String {
    let name = tag.split(' ').next().unwrap_or(tag);
    format!("<{tag}>{}</{name}>", escape(text))
}

impl Page {
    pub fn new(title: &str) -> Self {
        Self(format!(
            "<!doctype html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
             <meta http-equiv=\"Content-Security-Policy\" content=\"{POLICY}\">\n\
             <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
             {}\n<style>\n{}</style>\n</head>\n<body>\n{}\n",
            element("title", title),
            include_str!("page.css"),
            element("h1", title),
        ))
    }

    fn line(&mut self, markup: &str) -> &mut Self {
        self.0.extend([markup, "\n"]);
        self
    }

    pub fn heading(&mut self, text: &str) -> &mut Self {
        self.line(&element("h2", text))
    }

    pub fn paragraph(&mut self, text: &str) -> &mut Self {
        self.line(&element("p", text))
    }

    pub fn note(&mut self, text: &str) -> &mut Self {
        self.line(&element("p class=\"note\"", text))
    }

    pub fn table(&mut self, table: &Table) -> &mut Self {
        let head: String = table.columns.iter().map(|name| element("th", name)).collect();
        self.line(&format!("<div class=\"scroll\"><table><thead><tr>{head}</tr></thead><tbody>"));
        for row in &table.rows {
            let tags = std::iter::once("th scope=\"row\"").chain(std::iter::repeat("td"));
            let cells: String = tags.zip(row).map(|(tag, cell)| element(tag, cell)).collect();
            self.line(&format!("<tr>{cells}</tr>"));
        }
        self.line("</tbody></table></div>")
    }

    pub fn parts(&mut self, parts: Vec<Part>) -> &mut Self {
        parts.iter().fold(self, |page, part| match part {
            Part::Sentences(sentences) => page.paragraph(&sentences.join(" ")),
            Part::Table(table) => page.table(table),
            Part::Commands(lines) => page
                .paragraph(&lines[0])
                .line(&element("pre class=\"scroll\"", &lines[1..].join(" && "))),
        })
    }

    /// Says what each colour means.
    pub fn key<'a>(&mut self, entries: impl IntoIterator<Item = (&'a str, Colour)>) -> &mut Self {
        let entries = entries.into_iter().map(|(name, colour)| {
            format!("<span><i style=\"background:{colour}\"></i>{}</span>", escape(name))
        });
        self.line(&format!("<p class=\"key\">{}</p>", entries.collect::<String>()))
    }

    pub fn plots(&mut self, plots: impl IntoIterator<Item = Plot>) -> &mut Self {
        self.line("<div class=\"plots\">");
        for Plot { caption, svg } in plots {
            self.line(&format!("<figure>{}\n{svg}</figure>", element("figcaption", &caption)));
        }
        self.line("</div>")
    }

    pub fn finish(mut self) -> String {
        self.line("</body>\n</html>");
        self.0
    }
}
