package dev.weir.cli.harness;

import com.microsoft.playwright.Browser;
import com.microsoft.playwright.BrowserType;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.Playwright;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** The Chromium on the PATH, which can reach nothing but loopback. A test that starts it skips where there is none. */
public final class Chromium implements AutoCloseable {
    private static final List<String> OPTIONS = List.of(
            "--disable-gpu",
            "--disable-quic",
            "--autoplay-policy=no-user-gesture-required",
            "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1");

    private final Playwright playwright;
    private final Browser browser;

    public Chromium() {
        Path program = Path.of(Tools.find("chromium"));
        playwright = Playwright.create(
                new Playwright.CreateOptions().setEnv(Map.of("PLAYWRIGHT_SKIP_BROWSER_DOWNLOAD", "1")));
        browser = playwright
                .chromium()
                .launch(new BrowserType.LaunchOptions()
                        .setExecutablePath(program)
                        .setArgs(OPTIONS));
    }

    /** A tab with cookies of its own. */
    public Page newPage() {
        Page page = browser.newContext(new Browser.NewContextOptions().setLocale("en-US"))
                .newPage();
        page.setDefaultTimeout(Client.PATIENCE.toMillis());
        return page;
    }

    @Override
    public void close() {
        playwright.close();
    }
}
