using System.Collections.Concurrent;
using PuppeteerSharp;

namespace Arena.Reporting.Tests;

internal sealed class BrowserTests
{
    [Test]
    public async Task The_controls_work_with_no_console_error_and_no_request()
    {
        using var scratch = new Scratch();
        var results = FakeResults.Awkward();
        var address = new Uri(Report.Write(results, Summary.Of(results), scratch.Root)).AbsoluteUri;
        await using var browser = await Launch();
        var page = await browser.NewPageAsync();
        var (errors, requests) = (new ConcurrentBag<string>(), new ConcurrentBag<string>());
        page.Console += (_, message) => errors.Add(message.Message.Text);
        page.PageError += (_, error) => errors.Add(error.Message);
        page.Request += (_, request) => requests.Add(request.Request.Url);
        await page.SetViewportAsync(new() { Width = 380, Height = 800 });
        await page.GoToAsync(address);

        const string Chart = "#board-1 .chart";
        Task<string> Read(string part, string property) =>
            page.EvaluateExpressionAsync<string>($"String(document.querySelector('{Chart} {part}').{property})");
        const string Lines = "querySelectorAll('[stroke-dasharray]').length";
        Assert.That(await Read(".plot", Lines), Is.EqualTo("5"));
        await page.HoverAsync($"{Chart} .plot");
        Assert.That(await Read(".tip", "textContent"), Does.StartWith("Episode").And.Contain("<b>x</b>: "));
        await page.ClickAsync($"{Chart} .legend button");
        Assert.That(await Read(".plot", Lines), Is.EqualTo("4"));
        foreach (var axis in new[] { "logX", "logY" })
        {
            var before = await Read(".plot", "innerHTML");
            await page.ClickAsync($"{Chart} [name={axis}]");
            Assert.That(await Read(".plot", "innerHTML"), Is.Not.EqualTo(before).And.Not.Contain("NaN"));
        }

        await page.SelectAsync($"{Chart} select", "Cumulative realized regret");
        Assert.That(await Read("h3", "textContent"), Does.Contain("realized"));
        Assert.That(await page.EvaluateExpressionAsync<int>("document.documentElement.scrollWidth"), Is.AtMost(380));
        Assert.That(errors, Is.Empty);
        Assert.That(requests.Where(url => url != "data:,"), Is.EqualTo([address]));
    }

    private static Task<IBrowser> Launch() => Puppeteer.LaunchAsync(new()
    {
        ExecutablePath = Needs.Program("chromium", "chromium-browser", "google-chrome", "chrome"),
        Args =
        [
            "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
            "--disable-component-update", "--disable-sync",

            // Chromium refuses to start as root with its sandbox on.
            .. Environment.IsPrivilegedProcess && OperatingSystem.IsLinux() ? ["--no-sandbox"] : Array.Empty<string>(),
        ],
    });
}
