package dev.weir.cli.harness;

import com.microsoft.playwright.Page;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;

/** Judges pages by axe-core's rules of accessibility. */
public final class Axe {
    private static final String SERIOUS = """
            async options => (await axe.run({resultTypes: ['violations'], preload: false, ...options})).violations
                .filter(rule => ['serious', 'critical'].includes(rule.impact))
                .flatMap(rule => rule.nodes.map(node => `${rule.id}: ${node.html} ${node.failureSummary}`))
                .join('\\n')""";

    private final String source;

    public Axe() throws IOException {
        source = Files.readString(NodeProject.installed("axe-core/axe.min.js"));
    }

    /** The serious and critical findings on the page as it is now, one after another; empty if there is none. */
    public String findings(Page page) {
        // That rule is slow, and what it finds is never serious.
        return run(page, Map.of("rules", Map.of("region", Map.of("enabled", false))));
    }

    /** Only those that can change with the theme or the width. */
    public String findingsOfLooks(Page page) {
        return run(
                page,
                Map.of("runOnly", List.of("color-contrast", "link-in-text-block", "scrollable-region-focusable")));
    }

    private String run(Page page, Map<String, Object> options) {
        if (page.evaluate("typeof axe").equals("undefined")) {
            page.evaluate(source + ";null"); // a script tag would be refused by the page's policy
        }
        return (String) page.evaluate(SERIOUS, options);
    }
}
