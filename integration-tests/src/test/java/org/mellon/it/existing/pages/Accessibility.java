package org.mellon.it.existing.pages;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.mellon.it.harness.Chromium;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.interactions.Actions;

/** Checks a page in Chromium, 320 pixels wide and without its script, against those WCAG 2.2 AA rules that it can break. */
public final class Accessibility implements AutoCloseable {
    private static final String CONTROLS = "a[href], button, input:not([type=hidden], [hidden])";

    private static final String FUNCTIONS = """
            const luminance = (colour) => colour.match(/[\\d.]+/g).slice(0, 3)
              .map((c) => (c /= 255) <= 0.04045 ? c / 12.92 : ((c + 0.055) / 1.055) ** 2.4)
              .reduce((sum, c, i) => sum + c * [0.2126, 0.7152, 0.0722][i], 0.05);
            const behind = (e) => !e ? "rgb(255, 255, 255)"
              : getComputedStyle(e).backgroundColor.endsWith(", 0)") ? behind(e.parentElement)
              : getComputedStyle(e).backgroundColor;
            const contrast = (colour, e) => Math.exp(Math.abs(Math.log(luminance(colour) / luminance(behind(e)))));
            """;

    private static final String LOOKS = FUNCTIONS + """
            const faults = [];
            if (document.documentElement.scrollWidth > 320) faults.push("wider than the screen");
            for (const e of document.querySelectorAll("body *")) {
              const style = getComputedStyle(e), box = e.getBoundingClientRect();
              const control = e.matches(arguments[0]);
              const hasText = control || [...e.childNodes].some((node) => node.nodeType === 3 && node.data.trim());
              if (hasText && contrast(style.color, e) < 4.5) faults.push("text contrast: " + e.outerHTML);
              if (control && e.matches("input") && contrast(style.borderTopColor, e.parentElement) < 3)
                faults.push("border contrast: " + e.outerHTML);
              if (control && Math.min(box.width, box.height) < 24) faults.push("too small to tap: " + e.outerHTML);
              if (e.parentElement.matches("main *, main") && box.right > e.closest("main").getBoundingClientRect().right)
                faults.push("wider than the card: " + e.outerHTML);
            }
            return faults;
            """;

    private static final String FOCUS_SHOWS = FUNCTIONS + """
            const e = document.activeElement, style = getComputedStyle(e);
            return style.outlineStyle !== "none" && contrast(style.outlineColor, e.parentElement) >= 3;
            """;

    private final Chromium chromium = Chromium.fresh().javaScript(false);
    private final ChromeDriver driver = chromium.driver();
    private final Path screenshots;

    /** Shows pages in place of that URL's, so that they find their style sheet. */
    public Accessibility(String url, Path screenshots) {
        this.screenshots = screenshots;
        driver.executeCdpCommand(
                "Emulation.setDeviceMetricsOverride",
                Map.of("width", 320, "height", 568, "deviceScaleFactor", 1, "mobile", true));
        chromium.open(url);
    }

    /** Returns what is wrong in the light or the dark colour scheme, and saves a screenshot of each. */
    public List<String> faultsOf(String name, String html) throws IOException {
        show(html.replaceFirst("<meta http-equiv=\"refresh\"[^>]*>", ""));
        List<WebElement> controls = driver.findElements(By.cssSelector(CONTROLS));
        List<String> faults = new ArrayList<>();
        for (WebElement control : controls) {
            if (control.getAccessibleName().isBlank()) {
                faults.add("no label: " + control.getTagName());
            }
        }
        for (String scheme : List.of("light", "dark")) {
            driver.executeCdpCommand(
                    "Emulation.setEmulatedMedia",
                    Map.of("features", List.of(Map.of("name", "prefers-color-scheme", "value", scheme))));
            ((List<?>) driver.executeScript(LOOKS, CONTROLS)).forEach(fault -> faults.add(scheme + ", " + fault));
            // A click on the first text makes Tab start from the top.
            driver.findElement(By.cssSelector("h1, p")).click();
            for (WebElement control : controls) {
                new Actions(driver).sendKeys(Keys.TAB).perform();
                if (!control.equals(driver.switchTo().activeElement())
                        || !(Boolean) driver.executeScript(FOCUS_SHOWS)) {
                    faults.add(scheme + ", Tab does not visibly reach: " + control.getTagName());
                }
            }
            chromium.screenshot(screenshots.resolve(name + "-" + scheme + ".png"));
        }
        return faults;
    }

    private void show(String html) {
        Map<?, ?> tree = (Map<?, ?>)
                driver.executeCdpCommand("Page.getFrameTree", Map.of()).get("frameTree");
        Object frame = ((Map<?, ?>) tree.get("frame")).get("id");
        driver.executeCdpCommand("Page.setDocumentContent", Map.of("frameId", frame, "html", html));
        String loaded =
                "return document.readyState === 'complete' && [...document.querySelectorAll('link')].every((l) => l.sheet)";
        for (int tries = 0; !(Boolean) driver.executeScript(loaded); tries++) {
            if (tries == 5_000) {
                throw new AssertionError("The style sheet did not load");
            }
        }
    }

    @Override
    public void close() {
        // Tab may have taken the focus out of the page, where the next test would miss it.
        driver.findElement(By.cssSelector("h1, p")).click();
        driver.executeCdpCommand("Emulation.clearDeviceMetricsOverride", Map.of());
        driver.executeCdpCommand("Emulation.setEmulatedMedia", Map.of("features", List.of()));
    }
}
