using Arena.Reporting;
using Arena.Reporting.Ranking;
using Arena.Results;
using Arena.Tournaments;
using Arena.Tournaments.Scheduling;

namespace Arena.Engine.Tests;

/// <summary>--until-settled, on real runs and on drawn regrets.</summary>
public sealed class StoppingRuleTests
{
    private const int MostRuns = 1600;

    private const string Three = """
        runs: 200
        episodes: 100
        environments: [gridworld]
        agents: [q-learning, {use: q-learning, name: twin, with: {epsilon: 0.0501}}, random]
        """;

    private static readonly Dictionary<string, Func<RandomSource, double>> Regrets = new()
    {
        ["normal"] = random => 100 + (10 * random.NextGaussian()),
        ["log-normal"] = random => 100 * LogNormal(random, 1.2),
        ["Pareto"] = random => 100 / 3.0 * Math.Pow(1 - random.NextDouble(), -1 / 1.5),
        ["2% cost 51 times more"] = random => 50 * (random.NextDouble() < 0.02 ? 51 : 1) * LogNormal(random, 0.3),
        ["10% cost 11 times more"] = random => 50 * (random.NextDouble() < 0.1 ? 11 : 1) * LogNormal(random, 0.3),
    };

    [Test]
    public void Only_the_open_orders_get_more_runs_whatever_the_workers_or_a_resume()
    {
        using var scratch = new Scratch();
        RunSettings settings = new() { OpenOrders = results => Summary.Of(results, warns: false).OpenPairings() };
        var direct = scratch.Play(Three, settings with { Out = "direct" }).Expect(0);
        double RunsOf(string agent) => direct.Pairing(agent).Number("finished");
        Assert.That((RunsOf("random"), RunsOf("q-learning"), RunsOf("twin")), Is.EqualTo((50, 200, 200)));

        // This folder has more runs of random than the rule takes, and too few of the others.
        scratch.Play(Three, new() { Runs = 60 }).Expect(0);
        Assert.That(scratch.Play(Three, settings with { Workers = 2 }).Numbers(), Is.EqualTo(direct.Numbers()));
        Assert.That(scratch.Play(Three, settings).Error, Does.Contain("0 runs to play"));
        using var store = ResultStore.Open(scratch.PathOf("out"));
        Assert.That(store.Count, Is.EqualTo(2));
    }

    /// <summary>All these have the mean 100, so any winner is false. statistics.md gives what this prints.</summary>
    [TestCase("normal", "normal")]
    [TestCase("log-normal", "log-normal")]
    [TestCase("Pareto", "Pareto")]
    [TestCase("Pareto", "normal")]
    [TestCase("2% cost 51 times more", "normal")]
    [TestCase("10% cost 11 times more", "normal")]
    [Slow]
    public void False_wins_stay_within_five_percent_over_all_looks(string first, string second)
    {
        const int Tournaments = 400;
        var outcomes = Simulate(Regrets[first], Regrets[second], Tournaments);
        var share = outcomes.Average(outcome => outcome.Winner is null ? 0 : 1.0);
        TestContext.Out.WriteLine($"{first} against {second}: {share:P2} false wins");
        Assert.That(share, Is.InRange(0, 0.05 + (2 * Math.Sqrt(0.05 * 0.95 / Tournaments))));
    }

    [TestCase(1.5)]
    [TestCase(2)]
    [TestCase(5)]
    [Slow]
    public void A_true_lead_is_found_in_fewer_runs_than_the_most(double factor)
    {
        var outcomes = Simulate(Regrets["log-normal"], random => factor * Regrets["log-normal"](random), 200);
        var found = outcomes.Average(outcome => outcome.Winner == "a" ? 1.0 : 0);
        var runs = outcomes.Average(outcome => outcome.Runs);
        TestContext.Out.WriteLine($"A rival that pays {factor} times more: found in {found:P0}, after {runs:F0} runs");
        Assert.That(outcomes.Select(outcome => outcome.Winner), Has.None.EqualTo("b"));
        Assert.That(found, Is.InRange(0.9, 1));

        // The guard of an early stop is 370 times the leader's mean over the runs, which a lucky lead may halve.
        Assert.That(runs, Is.GreaterThan(185 / (factor - 1)).And.LessThan(MostRuns));
    }

    private static double LogNormal(RandomSource random, double sigma) =>
        Math.Exp((sigma * random.NextGaussian()) - (sigma * sigma / 2));

    private static List<(string? Winner, int Runs)> Simulate(
        Func<RandomSource, double> first, Func<RandomSource, double> second, int tournaments)
    {
        var random = new RandomSource(1);
        var outcomes = new List<(string?, int)>();
        while (outcomes.Count < tournaments)
        {
            double[] Draw(Func<RandomSource, double> regret) => [.. new int[MostRuns].Select(_ => regret(random))];
            var results = new Drawn(Looks.Begin(Drawn.Plan), Draw(first), Draw(second));
            var summary = Summary.Of(results, warns: false);
            while (Looks.Next(results.Manifest, summary.OpenPairings()) is { } next)
            {
                results = results with { Manifest = next };
                summary = Summary.Of(results, warns: false);
            }

            var pair = summary.Boards[0].Comparisons[0];
            outcomes.Add((pair.Order == Order.Established ? pair.First.Record.Agent : null, pair.Runs));
        }

        return outcomes;
    }

    /// <summary>Two agents on a problem whose optimal cost is ten times their mean regret.</summary>
    private sealed record Drawn(Manifest Manifest, double[] First, double[] Second) : IResults
    {
        public static Manifest Plan { get; } = new()
        {
            Name = "drawn",
            Seed = 1,
            Source = "",
            Command = "",
            ArenaVersion = "",
            Engine = "",
            Platform = "",
            GiveUpAfter = 1,
            Environments =
            [
                new()
                {
                    Entry = Entry("e"),
                    Family = "e",
                    Runs = MostRuns,
                    Looks = Looks.CountUpTo(MostRuns),
                    Episodes = 100,
                    Facts = new() { Kind = "Tabular", States = 1, Choices = 1, StepLimit = 1, StartValue = 10 },
                },
            ],
            Agents = [Entry("a"), Entry("b")],
            Pairings = [new("e", "a", "a"), new("e", "b", "b")],
        };

        public IEnumerable<RunResult> Runs(PairingRecord pairing, bool withDetail) =>
            (pairing.Agent == "a" ? First : Second).Take(Manifest.RunsOf(pairing)).Select((regret, run) =>
                new RunResult(run, RunStatus.Finished)
                {
                    Measures = { [Measure.Regret] = regret, [Measure.Cost] = 1000 + regret },
                });

        private static EntryRecord Entry(string name) => new(name, name, new Dictionary<string, string>(), "");
    }
}
