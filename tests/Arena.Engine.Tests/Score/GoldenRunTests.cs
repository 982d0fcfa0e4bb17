using System.Globalization;
using Arena.Models;

namespace Arena.Engine.Tests;

/// <summary>
/// Stored runs are reused while the scoring version stays the same, so these runs must keep their numbers until it is
/// raised. tests/golden has a file for each version. Its agents are written here, so that no learner's change counts.
/// </summary>
public sealed class GoldenRunTests
{
    private const int Episodes = 12;
    private const Variation OrderAndUnit = Variation.Order | Variation.Unit;

    private static readonly (string Use, object Options, RunSetup Setup)[] Runs =
    [
        ("ssp", new { }, new()),
        ("ssp", new { stepLimit = 2, hiddenCosts = true }, new() { Vary = OrderAndUnit }),
        ("ssp", new { model = Repository.Case("free-loop.csv"), stepLimit = 3 }, new() { Seed = 2 }),
        ("ssp", new { model = Repository.Case("avoidable-trap.csv"), giveUp = 50 }, new() { Run = 3 }),
        ("gridworld", new { stepLimit = 20 }, new() { Coupling = Coupling.Pairs }),
        ("gridworld", new { rows = 150, columns = 150, stepLimit = 2000 }, new()),
        ("random-ssp", new { }, new() { Vary = OrderAndUnit | Variation.Instance }),
        ("positive", new { }, new()),
        ("positive", new { stepLimit = 3 }, new() { Vary = OrderAndUnit }),
        ("positive", new { switchInputScale = 0.1, switchEvery = 5 }, new()),
        ("positive", new { model = Repository.Case("coupled-limits.json") }, new()),
        ("buffers", new { }, new() { Vary = Variation.Instance }),
    ];

    [Test]
    public void The_numbers_are_those_of_this_scoring_version()
    {
        var played = Runs.Select(run => Play(run.Use, run.Options, run.Setup)).ToList();
        var path = Repository.PathOf("tests", "golden", $"{ScoringVersion.Current}.txt");
        var lines = string.Join('\n', played.Select(numbers => string.Join(' ', numbers.Select(Exactly))));
        Assert.That(path, Does.Exist, $"A new scoring version needs this file:\n{lines}");

        // The last digits depend on the system's logarithm.
        var golden = File.ReadLines(path).SelectMany(line => line.Split(' '))
            .Select(number => double.Parse(number, CultureInfo.InvariantCulture));
        Assert.That(
            played.SelectMany(numbers => numbers),
            Is.EqualTo(golden).Within(1e-10).Percent,
            "The scoring has changed. Raise ScoringVersion.Current, and add a file for it. Never edit an old one.");
    }

    private static string Exactly(double number) => number.ToString("R", CultureInfo.InvariantCulture);

    /// <summary>Random play, in which every third episode is left after two steps.</summary>
    private static double[] Play(string use, object options, RunSetup setup)
    {
        using var run = ScoredRun.Start(use, options, setup);
        var random = run.CreateAgentRandom();
        while (run.Episode < Episodes)
        {
            run.BeginEpisode();
            var episode = run.Episode;
            while (run.Episode == episode && (episode % 3 != 1 || run.OpenSteps < 2))
            {
                StepAtRandom(run, random);
            }

            run.EndOpenEpisode();
        }

        return [run.Regret, run.Unfinished, run.Realized, run.Cost, run.Steps, run.Truncated];
    }

    private static void StepAtRandom(ScoredRun run, RandomSource random)
    {
        if (run is TabularRun table)
        {
            table.Step(random.Next(table.Problem.ActionCount(table.State)));
            return;
        }

        var system = (PositiveRun)run;
        var first = system.Problem.FirstInput;
        int[] gain = [.. first.Zip(first.Skip(1), (own, next) => random.Next(next - own + 1))];
        var input = new double[system.Problem.InputCount];
        system.Problem.ApplyGain(gain, system.State, input);
        system.Step(input);
    }
}
