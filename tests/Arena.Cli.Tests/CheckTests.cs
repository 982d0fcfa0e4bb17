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

    [Test]
    public void A_bundled_plugin_passes([Values("adaptive", "q-learning", "random", "ssp", "positive")] string plugin)
    {
        using var scratch = new Scratch();
        Assert.That(scratch.Arena("check", plugin).Expect(0).Output, Does.Contain("no state leaks"));
    }
}
