package dev.weir.pages.blog;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.weir.atproto.data.BlobRef;
import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.syntax.AtUri;
import dev.weir.atproto.syntax.Datetimes;
import dev.weir.atproto.syntax.Did;
import dev.weir.pages.shell.Link;
import dev.weir.pages.shell.Links;
import dev.weir.pages.sites.ApiView;
import dev.weir.pages.sites.Caller;
import dev.weir.queryapi.http.Response;
import dev.weir.richtext.model.Document;
import dev.weir.richtext.read.Facets;
import dev.weir.richtext.read.Markdown;
import dev.weir.richtext.read.RichText;
import dev.weir.richtext.write.PlainText;
import dev.weir.richtext.write.ProseHtml;
import dev.weir.richtext.write.Surroundings;
import java.io.StringWriter;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;

/** Writes a list of posts as a feed. Spec: RFC 4287 */
final class Atom {
    static final String TYPE = "application/atom+xml";
    static final String FILE = "feed.xml";
    private static final Pattern NOT_XML =
            Pattern.compile("[^\\t\\n\\r\\x20-\\uD7FF\\uE000-\\uFFFD\\x{10000}-\\x{10FFFF}]");
    private static final int EXCERPT = 500;

    /** A longer text is given as its beginning. */
    private static final int MAX_CONTENT = 100_000;

    private static final Map<String, String> BATCHES =
            Map.of("entry", "getEntryBatch", "post", "getPostBatch", "leafletPost", "getLeafletPostBatch");

    private final Caller api;
    private final Links links;
    private final XMLStreamWriter xml;

    private Atom(Caller api, XMLStreamWriter xml) {
        this.api = api;
        this.xml = xml;
        links = api.links();
    }

    /** A reader cannot ask before it shows an entry, so those with a warning are left out. */
    static Response feed(Caller api, Link page, List<ApiView> listed) {
        StringWriter text = new StringWriter();
        try {
            new Atom(api, XMLOutputFactory.newDefaultFactory().createXMLStreamWriter(text))
                    .write(
                            page,
                            listed.stream()
                                    .filter(view -> view.warning() == null)
                                    .toList());
        } catch (XMLStreamException e) {
            throw new IllegalStateException("Cannot write a feed", e);
        }
        return Response.of(
                        200,
                        TYPE + "; charset=utf-8",
                        Bytes.wrap(text.toString().getBytes(UTF_8)))
                .withHeader("Cache-Control", "no-cache")
                .withHeader("Content-Security-Policy", "default-src 'none'; sandbox");
    }

    private void write(Link page, List<ApiView> listed) throws XMLStreamException {
        String address = links.absolute(page.address());
        xml.writeStartDocument("UTF-8", "1.0");
        xml.writeStartElement("feed");
        xml.writeDefaultNamespace("http://www.w3.org/2005/Atom");
        element("id", address);
        element("title", page.text());
        element(
                "updated",
                Datetimes.format(listed.stream()
                        .map(Atom::updated)
                        .max(Comparator.naturalOrder())
                        .orElse(Instant.EPOCH)));
        link("alternate", address);
        link("self", address + '/' + FILE);
        Map<String, ApiView> whole = inFull(listed);
        for (ApiView view : listed) {
            entry(Teaser.of(view, links), updated(view), textOf(whole.getOrDefault(view.uri(), view)));
        }
        xml.writeEndDocument();
        xml.close();
    }

    private static Instant updated(ApiView view) {
        return view.time("/indexedAt");
    }

    /** Lists leave the text out. */
    private Map<String, ApiView> inFull(List<ApiView> listed) {
        Map<String, ApiView> whole = new HashMap<>();
        BATCHES.forEach((kind, query) -> {
            List<String> uris = listed.stream()
                    .filter(view -> Teaser.kindOf(view).equals(kind))
                    .map(ApiView::uri)
                    .toList();
            if (!uris.isEmpty()) {
                new ApiView(api.raw(query, Map.of("uris", uris)), false)
                        .views("/items")
                        .forEach(view -> whole.put(view.uri(), view));
            }
        });
        return whole;
    }

    private static Document textOf(ApiView view) {
        return view.kind().equals("entry")
                ? Markdown.read(view.text("/record/content"), view.record())
                : RichText.DEFAULT.bodyOf(view.record()).orElseGet(() -> Facets.read("", null));
    }

    private void entry(Teaser post, Instant updated, Document text) throws XMLStreamException {
        xml.writeStartElement("entry");
        // An AT-URI with a DID is no valid IRI until the colons of its authority are escaped.
        element(
                "id",
                "at://" + Links.encode(post.person().did().value())
                        + post.uri().substring(post.uri().indexOf('/', "at://".length())));
        element("title", post.title());
        element("published", Datetimes.format(post.time()));
        element("updated", Datetimes.format(updated));
        link("alternate", links.absolute(post.link()));
        xml.writeStartElement("author");
        element("name", post.person().name());
        element("uri", links.absolute(post.profile()));
        xml.writeEndElement();
        element("summary", post.summary().isEmpty() ? PlainText.excerpt(text, EXCERPT) : post.summary());
        String html = ProseHtml.of(text, new Elsewhere(links, post.person().did()));
        if (!text.isEmpty() && html.length() <= MAX_CONTENT) {
            element("content", html, "type", "html");
        }
        xml.writeEndElement();
    }

    private void link(String relation, String address) throws XMLStreamException {
        element("link", "", "rel", relation, "href", address);
    }

    private void element(String name, String text, String... attributes) throws XMLStreamException {
        xml.writeStartElement(name);
        for (int i = 0; i < attributes.length; i += 2) {
            xml.writeAttribute(attributes[i], attributes[i + 1]);
        }
        xml.writeCharacters(NOT_XML.matcher(text).replaceAll(""));
        xml.writeEndElement();
    }

    /** A feed is read at another address, so its links name the host. */
    private record Elsewhere(Links links, Did owner) implements Surroundings {
        @Override
        public Optional<String> blob(BlobRef blob) {
            return Optional.of(
                    links.absolute(links.to("/blob/" + owner.value().replace("%", "%25") + '/' + blob.cid())));
        }

        @Override
        public String page(AtUri uri) {
            return links.absolute(links.page(uri));
        }
    }
}
