using System.Text.Json;
using Arena.Results;

namespace Arena.Engine.Tests;

/// <summary>Plants with more entries than a row's shortlist has room for.</summary>
[Slow]
public sealed class LargePlantScoutTests
{
    /// <summary>Each row gains members batch after batch, which must not pass for a move of the plant.</summary>
    [Test]
    public void On_a_dense_plant_that_stays_as_it_is_it_sees_no_move()
    {
        using var scratch = new Scratch();
        scratch.Write("dense.json", Dense(states: 60, outflows: 20));
        Assert.That(MovesSeen(PlayOneRun(scratch, "{model: dense.json}")), Is.Zero);
    }

    /// <summary>A learner that missed some new entries would pay for them at a steady rate to the end.</summary>
    [Test]
    public void It_finds_where_the_inputs_lead_after_they_are_rewired()
    {
        using var scratch = new Scratch();
        scratch.Write("before.json", Ring(states: 120, seed: 1));
        scratch.Write("after.json", Ring(states: 120, seed: 2));
        var run = PlayOneRun(scratch, "{model: before.json, switchTo: after.json, switchEvery: 80}");
        var thirdQuarter = run.Regret[119] - run.Regret[79];
        var lastQuarter = run.Regret[159] - run.Regret[119];
        Assert.That(MovesSeen(run), Is.Positive);
        Assert.That(lastQuarter, Is.InRange(0, thirdQuarter / 20));
    }

    private static RunDetail PlayOneRun(Scratch scratch, string options)
    {
        var environment = $"{{use: positive, with: {options}}}";
        scratch.Play($"{{runs: 1, episodes: 160, environments: [{environment}], agents: [scout]}}").Expect(0);
        return scratch.Details().Single();
    }

    private static double MovesSeen(RunDetail run) =>
        run.Diagnostics.Single(curve => curve.Name == "changes seen").Values[^1];

    /// <summary>Each state feeds many others a little, and each of its inputs removes some of that.</summary>
    private static string Dense(int states, int outflows)
    {
        var random = new RandomSource(1);
        var share = 0.75 / outflows;
        List<double[]> a = [], b = [];
        for (var state = 1; state <= states; state++)
        {
            var targets = Enumerable.Range(1, states).OrderBy(_ => random.NextDouble()).Take(outflows).ToList();
            a.AddRange(targets.Select(target => new[] { target, state, share }));
            foreach (var input in new[] { (2 * state) - 1, 2 * state })
            {
                b.AddRange(targets[..(outflows / 2)].Select(row => new[] { row, input, -share * random.NextDouble() }));
            }
        }

        return Plant(states, a, b, stateCost: _ => 1, maxInputCost: 1.5);
    }

    /// <summary>Each state feeds the next, unless an input sends that flow to a state drawn from the seed.</summary>
    private static string Ring(int states, ulong seed)
    {
        var random = new RandomSource(seed);
        List<double[]> a = [], b = [];
        for (var state = 1; state <= states; state++)
        {
            var next = (state % states) + 1;
            a.AddRange([state, state, 0.3], [next, state, 0.5]);
            foreach (var input in new[] { (2 * state) - 1, 2 * state })
            {
                var far = ((next + random.Next(states - 2)) % states) + 1;
                b.AddRange([next, input, -0.5], [far, input, 0.45]);
            }
        }

        return Plant(states, a, b, stateCost: state => state % 3 == 0 ? 5 : 1, maxInputCost: 0.5);
    }

    /// <summary>A model file in which each state limits two inputs.</summary>
    private static string Plant(
        int count, List<double[]> a, List<double[]> b, Func<int, double> stateCost, double maxInputCost)
    {
        var states = Enumerable.Range(1, count).ToList();
        return JsonSerializer.Serialize(new
        {
            kind = "positive",
            A = new { entries = a },
            B = new { entries = b },
            E = new { entries = states.Select(state => new[] { state, state, 1 }) },
            blocks = states.Select(_ => 2),
            s = states.Select(stateCost),
            r = Enumerable.Range(0, 2 * count).Select(input => maxInputCost * (input % 7) / 7),
            x0 = states.Select(_ => 1),
        });
    }
}
