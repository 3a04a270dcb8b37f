package dev.weir.cli.harness;

import com.microsoft.playwright.Page;
import java.io.IOException;
import java.nio.file.Files;

/** Judges pages by axe-core's rules of accessibility. */
public final class Axe {
    private static final String SERIOUS = """
            async () => (await axe.run({resultTypes: ['violations']})).violations
                .filter(rule => ['serious', 'critical'].includes(rule.impact))
                .flatMap(rule => rule.nodes.map(node => `${rule.id}: ${node.html} ${node.failureSummary}`))
                .join('\\n')""";

    private final String source;

    public Axe() throws IOException {
        source = Files.readString(NodeProject.installed("axe-core/axe.min.js"));
    }

    /** The serious and critical findings on the page as it is now, one after another; empty if there is none. */
    public String findings(Page page) {
        page.evaluate(source + ";null"); // a script tag would be refused by the page's policy
        return (String) page.evaluate(SERIOUS);
    }
}
