using System.Text.Json;
using Arena.Results;
using Arena.Tools.Tuning;

namespace Arena.Cli.Tests;

public sealed class TuneTests
{
    private const string Tournament = "runs: 20\nepisodes: 300\nenvironments: [{use: random-ssp, instances: 2}]\n";

    [Test]
    public void The_search_spends_its_budget_and_nears_the_minimum([Values(1, 2, 3)] int dimensions)
    {
        var values = new List<double>();
        BoxSearch.Run(dimensions, 42, points =>
        {
            var round = Array.ConvertAll(points, point => point.Max(x => Math.Abs(x - 0.83)));
            values.AddRange(round);
            return round;
        });

        // An even grid of as many points could miss by twice this.
        Assert.That(values, Has.Count.EqualTo(42));
        Assert.That(values.Min(), Is.LessThan(0.25 / Math.Pow(42, 1.0 / dimensions)));
    }

    [Test]
    public void The_search_tries_no_point_twice([Range(4, 15)] int budget)
    {
        var tried = new List<double>();
        BoxSearch.Run(1, budget, points =>
        {
            tried.AddRange(points.Select(point => Math.Round(point[0], 9)));
            return Array.ConvertAll(points, point => Math.Abs(point[0] - 0.4));
        });
        Assert.That(tried, Is.Unique.And.Count.EqualTo(budget));
    }

    /// <summary>Independent axes of 12 points would have correlations of about 0.3, and some of 0.7.</summary>
    [Test]
    public void No_two_options_move_together([Range(2, 8)] int dimensions)
    {
        var points = LatinHypercube.Draw(12, dimensions, new(1));
        double[] Axis(int axis) => [.. points.Select(point => point[axis])];
        var correlations =
            from first in Enumerable.Range(0, dimensions)
            from second in Enumerable.Range(0, first)
            select MathNet.Numerics.Statistics.Correlation.Pearson(Axis(first), Axis(second));
        Assert.That(correlations, Is.All.InRange(-0.3, 0.3));
        Assert.That(Axis(dimensions - 1), Is.EquivalentTo(Axis(0)).And.Unique);
    }

    [Test]
    public void A_learner_that_stalls_at_every_setting_is_still_tuned_and_told_where()
    {
        using var scratch = new Scratch();
        var file = scratch.Write("t.yaml", $$"""
            episodes: 50
            environments: [{use: ssp, with: {model: '{{Repository.Case("cheap-wait.csv")}}', stepLimit: 100} }]
            """);
        var tuned = scratch.Arena("tune", file, "--agent", "optimistic-q", "--budget", "4", "--json").Expect(0);
        Assert.That(tuned.Json.GetProperty("trials")[0].GetProperty("stalls")[0].GetString(), Is.EqualTo("ssp"));
    }

    [TestCase(-1)]
    [TestCase(-1e-9)]
    [TestCase(1e-9)]
    public void With_no_model_the_least_cost_wins_whatever_its_sign_and_size(double unit)
    {
        using var scratch = new Scratch();
        double[] costs = unit < 0 ? [unit, 5 * unit, 2 * unit] : [5 * unit, unit, 2 * unit];
        scratch.Compile("plugins/Pay.dll", FormattableString.Invariant($$"""
            [Arena.Environment("pay", "")]
            public class Pay : Arena.ITabularEnvironment
            {
                public Arena.TabularProblem Problem => new([3]);
                public int Reset(int episode) => 0;
                public Arena.Step<int> Step(int action) =>
                    Arena.Step.Termination(1, new[] { {{costs[0]:E}}, {{costs[1]:E}}, {{costs[2]:E}} }[action]);
            }
            """), Compiler.Contracts);
        var file = scratch.Write("t.yaml", """
            {runs: 5, episodes: 10, environments: [pay], agents: [{use: scheduled, grid: {actions: [[0], [1], [2]]}}]}
            """);
        var tuned = scratch.Arena("tune", file, "--agent", "scheduled", "--plugins", Playing.FixtureFolder, "--json");
        Assert.That(
            tuned.Expect(0).Json.GetProperty("trials").EnumerateArray().Select(trial => trial.Number("regret")),
            Is.EqualTo(costs.Order().Select(cost => 10 * cost)).Within(1e-6).Percent);
    }

    [Test]
    public void Tuning_improves_a_bad_setting_apart_from_the_scored_runs_and_writes_usable_options()
    {
        using var scratch = new Scratch();
        const string Bad = Tournament + "agents: [{use: eb-ssp, with: {width: 1, delta: 0.05}}]";
        var tuned =
            scratch.Arena("tune", scratch.Write("bad.yaml", Bad), "--agent", "eb-ssp", "--budget", "8", "--out", "t");
        Assert.That(File.ReadAllText(scratch.PathOf("t", "tuned.yaml")), Is.EqualTo(tuned.Expect(0).Output));
        Assert.That(tuned.Output, Does.Contain("delta: 0.05"));

        double Regret(string yaml, string folder) =>
            scratch.Play(yaml, "--out", folder).Expect(0).Pairing("eb-ssp", "random-ssp-1").Number("regret", "mean");
        Assert.That(Regret(Tournament + tuned.Output, "after"), Is.LessThan(Regret(Bad, "before")));

        using var tuning = ResultStore.Open(scratch.PathOf("t"));
        using var scored = ResultStore.Open(scratch.PathOf("after"));
        static IEnumerable<string> Marks(ResultStore store) =>
            store.Latest.Manifest.Environments.SelectMany(entry => new[] { entry.Entry.Name, entry.Facts.ModelHash });
        Assert.That(Marks(tuning).Intersect(Marks(scored)), Is.Empty);
    }

    [Test]
    public void Tuning_never_plays_the_scored_half()
    {
        using var scratch = new Scratch();
        const string Suite = """
            runs: 5
            episodes: 20
            vary: true
            environments: [{use: chain, half: development}, {use: routing, half: scored}, ssp]
            """;
        string[] flags = ["--agent", "sarsa", "--budget", "4", "--out", "t"];
        scratch.Arena(["tune", scratch.Write("t.yaml", Suite), .. flags]).Expect(0);
        using var store = ResultStore.Open(scratch.PathOf("t"));
        Assert.That(
            store.Latest.Manifest.Environments.Select(environment => environment.Entry.Use),
            Is.EqualTo(["chain", "ssp"]));

        var scoredAlone = scratch.Write("s.yaml", "environments: [{use: routing, half: scored}]");
        Assert.That(scratch.Arena(["tune", scoredAlone, .. flags]).Expect(2).Error, Does.Contain("half: scored"));
    }

    [Test]
    [Slow]
    public void A_Python_learner_is_tuned_over_a_given_range()
    {
        Needs.Python();
        using var scratch = new Scratch();
        scratch.Arena("new", "agent", "Snake", "--language", "python").Expect(0);
        var json = scratch.Arena(
            "tune", scratch.Write("t.yaml", Tournament), "--agent", "Snake/Snake.py", "--range", "epsilon=0.1:0.9",
            "--budget", "4", "--episodes", "20", "--runs", "1", "--json").Expect(0).Json;
        var regrets = json.GetProperty("trials").EnumerateArray().Select(trial => trial.Number("regret"));
        Assert.That(regrets, Is.Ordered.And.Unique);
    }

    [TestCase("[random]", "my work/idle.py")]
    [TestCase("[idle.py]", "idle")]
    [TestCase("[{use: python, name: idle, with: {file: idle.py}}]", "idle")]
    public void The_paths_of_a_tuned_entry_lead_from_where_it_is_meant_to_stand(string agents, string agent)
    {
        Needs.Python();
        using var scratch = new Scratch();
        scratch.Write("my work/idle.py", """
            import arena

            class Idle(arena.Agent):
                def __init__(self, problem, action=0):
                    self.action = action

                def act(self, state):
                    return self.action
            """);
        const string Setting = "runs: 1\nepisodes: 2\nenvironments: [chain]\n";
        var file = scratch.Write("my work/t.yaml", $"{Setting}agents: {agents}");
        var tuned = scratch.Arena("tune", file, "--agent", agent, "--range", "action=0,1", "--out", "a/b").Expect(0);
        var written = File.ReadAllText(scratch.PathOf("a", "b", "tuned.yaml"));
        Assert.That(written, Does.Contain("'../../my work/idle.py'"));
        Assert.That(tuned.Output, Does.Contain(" ./idle.py"));
        Assert.That(tuned.Error, Does.Contain("is provisional"));
        scratch.Arena("run", scratch.Write("a/b/t.yaml", Setting + written)).Expect(0);
    }

    [TestCase(100, "gridworld", true)]
    [TestCase(100, "gridworld, {use: gridworld, name: other}", true)]
    [TestCase(5, "gridworld", false)]
    [TestCase(5, "gridworld, {use: gridworld, name: other}", false)]
    public void A_setting_leads_by_the_rule_of_the_report(int runs, string environments, bool isAhead)
    {
        using var scratch = new Scratch();
        scratch.Play(
            $"{{environments: [{environments}], agents: [q-learning, random]}}",
            "--runs", $"{runs}", "--episodes", "100", "--out", "out", "--in-process").Expect(0);
        using var store = ResultStore.Open(scratch.PathOf("out"));
        var trials = Reporting.Summary.Of(store.Latest).Pairings.GroupBy(pairing => pairing.Record.Agent)
            .Select(agent => Trial.Of(new Dictionary<string, string>(), [.. agent])).ToList();
        Assert.That((trials[0].IsAheadOf(trials[1]), trials[1].IsAheadOf(trials[0])), Is.EqualTo((isAhead, false)));
    }

    [Test]
    public void Whole_numbers_and_choices_do_not_move_together()
    {
        var choice = new ChoiceRange("choice", ["0", "1"]);
        var whole = new NumberRange("whole", 1, 4, Logarithmic: false, Whole: true);
        var points = LatinHypercube.Draw(12, 6, new(1));
        for (var axis = 1; axis < 6; axis++)
        {
            for (var other = 0; other < axis; other++)
            {
                var pairs = points.Select(point => (choice.At(point[axis]), choice.At(point[other])));
                Assert.That(pairs.Distinct().Count(), Is.EqualTo(4));
            }

            Assert.That(points.Select(point => whole.At(point[axis])).Distinct(), Is.EquivalentTo(whole.Values));
        }
    }

    [Test]
    public void A_grid_is_searched_over_its_values_and_few_settings_are_all_played()
    {
        using var scratch = new Scratch();
        var file = scratch.Write("t.yaml", """
            runs: 5
            episodes: 10
            environments: [{use: chain, grid: {length: [2, 3]}, agents: [eb-ssp]}]
            agents: [{use: eb-ssp, with: {delta: 0.2}, grid: {width: [0.01, 0.1]}}]
            """);
        var json = scratch.Arena("tune", file, "--agent", "eb-ssp", "--range", "Rule=Arena,paper", "--json")
            .Expect(0).Json;
        Assert.That(
            json.GetProperty("trials").EnumerateArray().Select(trial => trial.GetProperty("with"))
                .Select(with => $"{with.GetProperty("rule").GetString()} {with.Number("width") * 100}"),
            Is.EquivalentTo(["arena 1", "arena 10", "paper 1", "paper 10"]));
        Assert.That(json.Number("with", "delta"), Is.EqualTo(0.2));
    }

    [Test]
    [Slow]
    public void A_Python_learner_declares_whole_numbers_and_choices_and_is_told_why_a_setting_failed()
    {
        Needs.Python();
        using var scratch = new Scratch();
        scratch.Write("picky.py", """
            import arena

            ARENA_TUNE = {"depth": "1:2", "code": "7,8", "eager": "yes,no"}

            class Picky(arena.Agent):
                def __init__(self, problem, depth=1, code="7", eager=False):
                    assert (type(depth), type(code), type(eager)) == (int, str, bool)
                    if (depth, code, eager) != (2, "8", True):
                        raise ValueError("not to my taste")

                def act(self, state):
                    return 0
            """);
        var file = scratch.Write("t.yaml", "runs: 1\nepisodes: 2\nenvironments: [ssp]");
        var json = scratch.Arena("tune", file, "--agent", "picky.py", "--workers", "1", "--json").Expect(0).Json;
        Assert.That(
            JsonSerializer.Serialize(json.GetProperty("with")), Is.EqualTo("""{"depth":2,"code":"8","eager":true}"""));
        Assert.That(
            json.GetProperty("trials").EnumerateArray().Skip(1).Select(trial => trial.GetProperty("fault").GetString()),
            Has.Exactly(8).Contains("not to my taste"));
    }

    [TestCase("eb-ssp", "rule=arena,papre", "Did you mean")]
    [TestCase("eb-ssp", "rule=paper,Paper", "two are the same")]
    [TestCase("eb-ssp", "rule=0:1", "list its choices")]
    [TestCase("random", null, "declares no range")]
    [TestCase("sarsa", "epsilon=0:2", "from 0 to 1")]
    [TestCase("sarsa", "epsilon=0:1:log", "must be positive")]
    [TestCase("sarsa", "speed=0:1", "no such option")]
    [TestCase("sarsa", "epsilon", "KEY=LOW:HIGH")]
    [TestCase("sarza", null, "Did you mean")]
    public void A_wrong_request_names_its_cause(string agent, string? range, string cause)
    {
        using var scratch = new Scratch();
        string[] flags = range is null ? [] : ["--range", range];
        Assert.That(scratch.Arena(["tune", "paper", "--agent", agent, .. flags]).Expect(2).Error, Does.Contain(cause));
    }
}
