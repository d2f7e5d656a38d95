//! What the checks need to know of a Markdown file.

use std::collections::BTreeSet;

use pulldown_cmark::{BrokenLink, CodeBlockKind, Event, LinkType, Options, Parser, Tag, TagEnd};

#[derive(Default)]
pub(super) struct Page {
    pub(super) anchors: BTreeSet<String>,
    /// Where links and images lead, each with its line.
    pub(super) links: Vec<(usize, String)>,
    /// The labels of links such as `[text][label]` that nothing defines.
    pub(super) undefined: Vec<(usize, String)>,
    pub(super) blocks: Vec<Block>,
}

pub(super) struct Block {
    pub(super) line: usize,
    /// What follows the opening fence.
    pub(super) tags: String,
    pub(super) code: String,
    /// The last link before the block.
    pub(super) link: Option<String>,
}

impl Page {
    pub(super) fn parse(text: &str) -> Self {
        let line = |offset: usize| text[..offset].matches('\n').count() + 1;
        let (mut page, mut undefined) = (Self::default(), Vec::new());
        let on_broken = |link: BrokenLink<'_>| {
            // A lone `[word]` is as likely to be prose.
            if link.link_type != LinkType::Shortcut {
                undefined.push((line(link.span.start), link.reference.to_string()));
            }
            None
        };
        let options = Options::ENABLE_TABLES | Options::ENABLE_FOOTNOTES;
        let parser = Parser::new_with_broken_link_callback(text, options, Some(on_broken));
        // The text since the start of the last heading or block.
        let mut words = String::new();
        for (event, span) in parser.into_offset_iter() {
            let line = line(span.start);
            match event {
                Event::Start(Tag::Link { link_type: LinkType::Email, .. }) => {}
                Event::Start(Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. }) => {
                    page.links.push((line, dest_url.to_string()));
                }
                Event::Html(html) | Event::InlineHtml(html) => {
                    let links = attributes(&html, " href=").chain(attributes(&html, " src="));
                    page.links.extend(links.map(|link| (line, link)));
                    page.anchors.extend(attributes(&html, " id="));
                }
                Event::Text(text) | Event::Code(text) => words.push_str(&text),
                Event::Start(Tag::Heading { .. }) => words.clear(),
                Event::End(TagEnd::Heading(_)) => page.add_heading(&words),
                Event::Start(Tag::CodeBlock(kind)) => {
                    words.clear();
                    let tags = match kind {
                        CodeBlockKind::Fenced(tags) => tags.to_string(),
                        CodeBlockKind::Indented => String::new(),
                    };
                    let link = page.links.last().map(|(_, link)| link.clone());
                    page.blocks.push(Block { line, tags, code: String::new(), link });
                }
                Event::End(TagEnd::CodeBlock) => {
                    page.blocks.last_mut().expect("it has started").code.clone_from(&words);
                }
                _ => {}
            }
        }
        Self { undefined, ..page }
    }

    /// Names the anchor as GitHub does, with a number if the name is taken.
    fn add_heading(&mut self, title: &str) {
        let mut name = title.to_lowercase().replace(' ', "-");
        name.retain(|letter| letter.is_alphanumeric() || "-_".contains(letter));
        let (mut anchor, mut repeats) = (name.clone(), 0);
        while !self.anchors.insert(anchor) {
            repeats += 1;
            anchor = format!("{name}-{repeats}");
        }
    }
}

fn attributes(html: &str, start: &str) -> impl Iterator<Item = String> {
    html.split(start).skip(1).filter_map(|rest| rest.split(['"', '\'']).nth(1).map(String::from))
}
