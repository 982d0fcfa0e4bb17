using Arena.Cli.Checking;
using Arena.Hosting;

namespace Arena.Cli.Tests;

public sealed class CheckTests
{
    [TestCase("two-actions", "one state and one action: .*illegal action 1")]
    [TestCase("unseeded", "the same result for the same seed")]
    [TestCase("leaky", "no state leaks")]
    [TestCase("liar", "the model says 0.5")]
    public void A_broken_plugin_fails_the_check_that_names_its_fault(string plugin, string fault)
    {
        using var scratch = new Scratch();
        Assert.That(
            scratch.Arena("check", plugin, "--plugins", Playing.FixtureFolder).Expect(1).Output,
            Does.Match($"FAILED .*{fault}")
        );
    }

    [TestCaseSource(nameof(Bundled))]
    [Slow]
    public void A_bundled_plugin_passes(string plugin)
    {
        using var checker = new Checker([], inProcess: true);
        var checks = checker.Check(plugin).ToList();
        Assert.That(checks.Select(check => check.Fault), Is.All.Null);
        Assert.That(checks[^1].Name, Is.EqualTo($"{plugin}: no state leaks between runs"));

        // The adaptive policy is the one learner that needs to be told the costs.
        Assert.That(checks.Count(check => check.Name.Contains("declines")), Is.EqualTo(plugin == "adaptive" ? 1 : 0));
    }

    /// <summary>The plugins for Python need a file or an id, and are checked in the tests of Python.</summary>
    private static IEnumerable<string> Bundled() => new PluginCatalog([Repository.PathOf("plugins")]).Plugins
        .Where(plugin => plugin.Role is PluginRole.Agent or PluginRole.Environment)
        .Where(plugin => Path.GetFileName(plugin.Path).StartsWith("Arena.", StringComparison.Ordinal))
        .Select(plugin => plugin.Name)
        .Except(["python", "python-environment", "python-plant", "gymnasium"])
        .Append(OptimalAgent.Name);
}
