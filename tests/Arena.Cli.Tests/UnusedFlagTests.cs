namespace Arena.Cli.Tests;

/// <summary>Whatever a user asks of the command has its effect, or draws an error or a warning.</summary>
public sealed class UnusedFlagTests
{
    private Scratch scratch = null!;

    [SetUp]
    public void MakeFolder() => scratch = new();

    [TearDown]
    public void RemoveFolder() => scratch.Dispose();

    [TestCase("paper-positive.json", "--goal", "no option can name a goal")]
    [TestCase("paper-positive.json", "--start", "no option can name a goal or a start")]
    [TestCase("paper-positive.json", "--reward", "holds its own costs")]
    [TestCase("commute.csv", "--reward", "holds its own costs")]
    [TestCase("commute.csv", "--labels", "only a .tra model")]
    public void A_flag_that_a_format_has_no_use_for_is_refused(string model, string flag, string cause) => Assert.That(
        scratch.Arena("solve", Repository.Case(model), flag, "nonsense").Expect(2).Error, Does.Contain(cause));

    [Test]
    public void A_limit_that_cannot_apply_in_process_draws_a_warning() => Assert.That(
        scratch.Arena("run", "paper-fair", "--runs", "1", "--in-process", "--memory", "500").Expect(0).Error,
        Does.Contain("no effect with --in-process"));

    [TestCase("environments: [ssp]\nthresholds: {roh: 1}", "the threshold \"roh\"")]
    [TestCase("environments: [ssp, {use: chain, episodes: 3}]\ntogether: true", "together")]
    public void A_key_that_the_report_cannot_use_draws_a_warning(string keys, string subject) => Assert.That(
        scratch.Play($"runs: 1\nepisodes: 2\n{keys}\nagents: [random]").Expect(0).Error,
        Does.Match($"warning: .*{subject}.* has no effect"));

    [Test]
    public void List_shows_plugins_of_every_role()
    {
        Assert.That(scratch.Arena("list").Expect(0).Output, Does.Match("Linear solvers\\s+glop"));
        Assert.That(scratch.Arena("list", "glop").Expect(0).Output, Does.StartWith("glop: The simplex solver"));
    }
}
