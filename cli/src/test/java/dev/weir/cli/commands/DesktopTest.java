package dev.weir.cli.commands;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.junit.jupiter.api.Test;

class DesktopTest {
    @Test
    void aTabOpensOnlyOnTheScreenOfWhoeverStartedTheDemo() {
        assertThat(Desktop.opener("Linux", Map.of("WAYLAND_DISPLAY", "wayland-0")))
                .hasValue("xdg-open");
        assertThat(Desktop.opener("Mac OS X", Map.of())).hasValue("open");
        assertThat(Desktop.opener("Linux", Map.of("DISPLAY", ""))).isEmpty();
        assertThat(Desktop.opener("Linux", Map.of("DISPLAY", ":10", "SSH_CONNECTION", "a 1 b 22")))
                .isEmpty();
    }
}
