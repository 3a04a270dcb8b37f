package dev.weir.cli.records;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads pages strictly: every {@code <} must start a tag that is written in the one way that Weir writes them. */
public final class Markup {
    public static final List<String> HOSTILE = List.of(
            "<script>alert(1)</script>",
            "\"><marquee onstart=alert(1)>",
            "' onmouseover='alert(1)",
            "javascript:alert(1)",
            " JaVa\tScript:alert(1)",
            "data:text/html,<script>alert(1)</script>",
            "//elsewhere.example/x",
            "https://elsewhere.example/\"><img/src=x/onerror=alert(1)>",
            "https://images.plyr.fm@elsewhere.example/x.png",
            "[a](javascript:alert(1)) ![b](javascript:alert(1)) <img src=x onerror=alert(1)>",
            "</title></a></p><iframe srcdoc=x>",
            "${7*191} @if(true) !{x} ${page.record()}");

    private static final Pattern TAG =
            Pattern.compile("<!doctype html>|</?([a-z0-9]+)((?:\\s+[a-zA-Z-]+(?:=\"[^\"]*\")?)*)\\s*/?>");
    private static final Pattern ATTRIBUTE = Pattern.compile("([a-zA-Z-]+)(?:=\"([^\"]*)\")?");
    private static final Set<String> ACTIVE = Set.of("script", "style", "iframe", "object", "embed", "base", "marquee");

    private Markup() {}

    public static void assertInert(String html) {
        Matcher tag = TAG.matcher(html);
        for (int at = html.indexOf('<'); at >= 0; at = html.indexOf('<', tag.end())) {
            String near = html.substring(at, Math.min(html.length(), at + 200));
            assertThat(tag.region(at, html.length()).lookingAt()).as(near).isTrue();
            assertThat(tag.group(1)).as(near).isNotIn(ACTIVE);
            ATTRIBUTE.matcher(String.valueOf(tag.group(2))).results().forEach(attribute -> {
                assertThat(attribute.group(1)).as(near).doesNotMatch("(?i)on.*|style|srcdoc");
                if (attribute.group(1).equals("href")) {
                    assertThat(attribute.group(2)).as(near).matches("(?s)(/[^/\\\\]|/$|#|https?://|mailto:).*");
                } else if (attribute.group(1).equals("src")) {
                    assertThat(attribute.group(2))
                            .as(near)
                            .matches("(http://127\\.0\\.0\\.1:\\d+)?/(blob|at)/.*|https://\\w+\\.plyr\\.fm/.*");
                }
            });
        }
    }

    /** What a reader sees, on one line. */
    public static String text(String html) {
        return unescape(html.replaceAll("<[^>]*>", "")).replaceAll("\\s+", " ");
    }

    public static List<String> all(String html, String attribute) {
        return Pattern.compile(' ' + attribute + "=\"([^\"]*)\"")
                .matcher(html)
                .results()
                .map(found -> unescape(found.group(1)))
                .toList();
    }

    private static String unescape(String text) {
        return Pattern.compile("&#(\\d+);")
                .matcher(text)
                .replaceAll(found -> Matcher.quoteReplacement(Character.toString(Integer.parseInt(found.group(1)))))
                .replace("&lt;", "<")
                .replace("&gt;", ">")
                .replace("&quot;", "\"")
                .replace("&amp;", "&");
    }
}
