using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using Arena.Hosting;
using Arena.Tournaments.Files;
using Arena.Tournaments.Planning;

namespace Arena.Cli.Tests;

public sealed class GridTests
{
    [Test]
    public void Each_combination_is_an_entrant_named_by_its_checked_values()
    {
        var roster = RosterOf("""
            environments: [{use: chain, name: c, grid: {Length: [3, 4]}, with: {slip: 0}, instances: 2}]
            agents: [{use: q-learning, grid: {epsilon: [0.010, 1e-1], decay: [0.9, 1]}}, q-learning]
            """);
        Assert.That(
            roster.Environments.Select(environment => environment.Name),
            Is.EqualTo(["c (length=3)-1", "c (length=3)-2", "c (length=4)-1", "c (length=4)-2"]));
        Assert.That(roster.Environments[3].Record.Options, Does.ContainKey("slip").WithValue("0"));
        Assert.That(roster.Agents.Select(agent => agent.Name), Is.EqualTo([
            "q-learning (epsilon=0.01 decay=0.9)", "q-learning (epsilon=0.01 decay=1)",
            "q-learning (epsilon=0.1 decay=0.9)", "q-learning (epsilon=0.1 decay=1)", "q-learning"]));
        Assert.That(roster.Agents[2].Record.Options, Does.ContainKey("epsilon").WithValue("0.1"));
        Assert.That(roster.Agents[2].Record.Grid!.Entry, Is.EqualTo("q-learning"));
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

    [TestCase("{use: sarsa, grid: {epsilon: [0.1,\n  2]}}", "line 3: the option \"epsilon\" of \"sarsa\" is \"2\"")]
    [TestCase("{use: sarsa, grid: {epsilom: [0, 1]}}", "Did you mean")]
    [TestCase("{use: sarsa, with: {epsilon: 0}, grid: {epsilon: [1]}}", "in both with and grid")]
    [TestCase("{use: sarsa, with: {epsilon: 0}, grid: {Epsilon: [0.5, 1]}}", "given twice")]
    [TestCase("{use: sarsa, grid: {epsilon: [0], epsilon: [1]}}", "twice")]
    [TestCase("{use: sarsa, grid: {epsilon: []}}", "no values for \"epsilon\"")]
    [TestCase("{use: sarsa, grid: {}}", "the grid is empty")]
    [TestCase("{use: sarsa, grid: [1, 2]}", "must be a map")]
    [TestCase("{use: sarsa, grid: {epsilon: [1, 1.0]}}", "repeats the value 1.0")]
    [TestCase("{use: eb-ssp, grid: {rule: [paper, Paper]}}", "two values mean the same")]
    [TestCase("{use: sarsa, grid: {a: &v [1, 2, 3, 4, 5, 6, 7], b: *v, c: *v}}", "7 x 7 x 7 settings")]
    [TestCase("{use: sarsa, grid: {decay: [0, 1]}}, {use: sarsa, grid: {decay: [0.5]}}", "already taken")]
    [TestCase("{use: optimal, grid: {a: [1, 2]}}", "It takes none")]
    public void A_wrong_grid_names_its_place_and_cause_once(string agents, string cause)
    {
        var fault = Assert.Throws<InputException>(() => RosterOf($"environments: [chain]\nagents: [{agents}]"));
        Assert.That(fault.Message, Does.StartWith("t.yaml, line").And.Contain(cause).And.Not.Contain("\n"));
    }

    [Test]
    public void A_new_value_replays_nothing_and_a_list_of_agents_may_name_an_entry_or_a_setting()
    {
        using var scratch = new Scratch();
        Command Play(string values) => scratch.Play($$"""
            runs: 3
            episodes: 10
            environments:
              - {use: chain, with: {length: 3}, agents: [sarsa]}
              - {use: ssp, agents: [random, sarsa (epsilon=0.5)]}
            agents: [{use: sarsa, grid: {epsilon: [{{values}}]} }, random]
            """, "--workers", "1").Expect(0);
        static IEnumerable<string> Listed(Command played, string list) =>
            played.Json.GetProperty(list).EnumerateArray().Select(item => JsonSerializer.Serialize(item));

        var before = Play("0.1, 0.5");
        var after = Play("0.3, 0.50, 0.1");

        // A run that was played again would have taken another time.
        Assert.That(Listed(before, "timings").ToList(), Has.Count.EqualTo(4).And.SubsetOf(Listed(after, "timings")));
        Assert.That(Listed(after, "timings").Count(), Is.EqualTo(5));
        Assert.That(
            Listed(after, "settings").First(),
            Is.EqualTo("""{"role":"agent","name":"sarsa (epsilon=0.3)","entry":"sarsa","grid":{"epsilon":0.3}}"""));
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

    private static Roster RosterOf(string yaml) =>
        Roster.Of(TournamentFile.Parse(yaml, "t.yaml", "."), PluginCatalog.Discover([]), new Warnings());
}
