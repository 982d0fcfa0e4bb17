using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace Arena.Cli.Tests;

/// <summary>What arena run adds to a tournament that is played in one process: workers, logs and the report.</summary>
public sealed class RunCommandTests
{
    [Test]
    public void Numbers_depend_on_neither_process_workers_other_agents_nor_checkpoints()
    {
        using var scratch = new Scratch();
        const string Yaml = "runs: 12\nepisodes: 300\nenvironments: [positive]\nagents: [adaptive]\n";
        string Adaptive(string yaml, params string[] flags) =>
            scratch.Play(yaml, flags).Expect(0).Pairing("adaptive").GetRawText();
        var alone = Adaptive(Yaml, "--out", "a", "--workers", "1");
        Assert.That(Adaptive(Yaml, "--out", "b", "--workers", "2", "--agent", "random"), Is.EqualTo(alone));
        Assert.That(Adaptive(Yaml + "log: episodes", "--out", "c", "--in-process"), Is.EqualTo(alone));
        Assert.That(Adaptive(Yaml, "--out", "a", "--seed", "2"), Is.Not.EqualTo(alone));
    }

    [Test]
    public void Varied_runs_are_the_same_for_any_workers()
    {
        using var scratch = new Scratch();
        const string File =
            "{runs: 12, episodes: 60, vary: true, environments: [random-ssp, buffers, gridworld], agents: [random]}";
        var two = scratch.Play(File, "--out", "two", "--workers", "2").Expect(0);
        Assert.That(scratch.Play(File, "--out", "one", "--in-process").Expect(0).Numbers(), Is.EqualTo(two.Numbers()));
    }

    [Test]
    public void The_paper_leaves_a_leaderboard_and_a_figure_that_says_what_each_learner_sees()
    {
        using var scratch = new Scratch();
        var run = scratch.Arena("run", "paper", "--runs", "4", "--episodes", "50").Expect(0);
        Assert.That(run.Output, Does.Contain("adaptive").And.Contain("q-learning"));
        var figure = File.ReadAllText(scratch.PathOf("results", "paper", "figures", "regret.svg"));
        Assert.That(figure, Does.Contain("whole flow").And.Contain("one sampled transition"));
    }

    [Test]
    public void A_plugin_whose_episodes_end_early_draws_the_warning_too()
    {
        using var scratch = new Scratch();
        scratch.Compile("plugins/Hasty.dll", """
            using Arena;
            [Environment("hasty", "")]
            public class Hasty : IPositiveEnvironment
            {
                public PositiveModel Model { get; } = new(
                    new(SparseMatrix.Identity(1), [0], [1], []), SparseMatrix.FromRows([0.9]), new(1, 0, []), [1]);
                public PositiveProblem Problem => Model.Problem;
                public ReadOnlySpan<double> Reset(int episode) => new[] { 1.0 };
                public Step<ReadOnlySpan<double>> Step(ReadOnlySpan<double> u) =>
                    Arena.Step.Termination<ReadOnlySpan<double>>(new[] { 0.9 }, 1);
            }
            """, Compiler.Contracts);
        var run = scratch.Play("{runs: 1, episodes: 2, environments: [hasty], agents: [optimal]}");
        Assert.That(run.Expect(0).Error, Does.Contain("end before most of the optimal cost is paid"));
    }

    [Test]
    public void What_a_setting_prints_stands_under_its_own_heading()
    {
        using var scratch = new Scratch();
        scratch.Compile("plugins/Loud.dll", """
            public class Options : Arena.IPluginOptions { [Arena.Option("")] public int K { get; init; } }
            [Arena.Agent("loud", "")]
            public class Loud(Options options) : Arena.ITabularAgent
            {
                public int Act(int state) => 0;
                public void Observe(int state, int action, Arena.Step<int> step) =>
                    (state == 0 ? Console.Out : Console.Error).WriteLine($"k={options.K}");
            }
            """, Compiler.Contracts);
        const string Agents = "[{use: loud, grid: {k: [1, 2, 3, 4, 5, 6]}}]";
        scratch.Play($"{{runs: 3, episodes: 50, environments: [ssp], agents: {Agents}}}", "--out", "out").Expect(0);
        var parts = File.ReadAllText(scratch.PathOf("out", "results.log")).Split("\n--- ")[1..];
        Assert.That(parts, Has.Length.AtLeast(6));
        Assert.That(parts.Select(part => part.Where(char.IsDigit).Distinct().Count()), Is.All.EqualTo(1));
    }

    [Test]
    public void The_report_draws_each_option_and_fits_the_exponent_of_a_size()
    {
        using var scratch = new Scratch();
        var played = scratch.Play("""
            runs: 4
            episodes: 10
            environments: [{use: random-ssp, grid: {states: [20, 2, 5]}}]
            agents: [{use: eb-ssp, grid: {rule: [arena, paper]}}]
            """, "--workers", "1", "--out", "o").Expect(0);
        var page = File.ReadAllText(scratch.PathOf("o", "report.html"));
        const string Agent = "eb-ssp (rule=arena)";
        double[] sizes = [2, 5, 20];
        var regrets = Array.ConvertAll(
            sizes, size => played.Pairing(Agent, $"random-ssp (states={size})").Number("regret", "mean"));

        var data = Regex.Match(page, "<script type=\"application/json\">([^<]*against states[^<]*)<").Groups[1].Value;
        var view = JsonSerializer.Deserialize<JsonElement>(data).GetProperty("views")[0];
        var drawn = view.GetProperty("series")[0].GetProperty("mean").Deserialize<double[]>();
        Assert.That(view.GetProperty("x").Deserialize<double[]>(), Is.EqualTo(sizes));
        Assert.That(view.GetProperty("logX").GetBoolean(), Is.True);
        Assert.That(drawn, Is.EqualTo(regrets).Within(0.001).Percent);

        var fit = MathNet.Numerics.Fit.Line(Array.ConvertAll(sizes, Math.Log), Array.ConvertAll(regrets, Math.Log));
        Assert.That(page, Does.Contain($"{Agent}: b = {fit.B.ToString("0.00", CultureInfo.InvariantCulture)} ("));
        Assert.That(scratch.PathOf("o", "figures", "grid-states-random-ssp.pdf"), Does.Exist);
        var choices = File.ReadAllText(scratch.PathOf("o", "figures", "grid-rule-eb-ssp-on-all-3-families.svg"));
        Assert.That(choices, Does.Contain(">arena<").And.Contain(">paper<"));
    }
}
