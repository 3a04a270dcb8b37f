package dev.weir.pages.shell;

import java.util.List;

/**
 * What surrounds a page.
 *
 * @param path the link that was asked for, without its query
 * @param body trusted HTML
 */
public record Frame(Head head, List<Link> sections, String path, String body) {
    public boolean isIn(Link section) {
        return (path + '/').startsWith(section.address() + '/');
    }
}
