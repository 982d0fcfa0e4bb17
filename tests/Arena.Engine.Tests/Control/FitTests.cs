using System.Globalization;
using Arena.Models;
using Arena.Tools.Fitting;

namespace Arena.Engine.Tests;

/// <summary>Logs of the paper's plant, whose optimal gain is [0, 2, 0].</summary>
public sealed class FitTests
{
    private const string Header = "episode,x1,x2,x3,u1,u2,u3,u4";

    private static readonly FitSettings Plain = new(Intercept: false, Forgetting: 1, Regularization: 0, Samples: 50);

    private static readonly PositiveModel Plant =
        (PositiveModel)new ModelFiles().Read(Repository.Case("paper-positive.json"), new());

    [Test]
    public void An_exact_log_gives_the_plant_and_its_solution([Values] bool knowsStructure)
    {
        var problem = knowsStructure ? Plant.Problem with { Structure = Plant.Structure() } : Plant.Problem;
        var fit = Fit(Log(episodes: 300), Plain, new(), problem);
        Assert.That(Entries(fit.Plant.Model), Is.EqualTo(Entries(Plant)).Within(1e-10));
        Assert.That(fit.Plant.P, Is.EqualTo([25.0 / 6, 10.0 / 3, 2.5]).Within(1e-9));
        Assert.That(fit.Plant.Gain, Is.EqualTo([0, 2, 0]));
        Assert.That(fit.Confidence, Is.All.EqualTo(1));
        Assert.That((fit.Steps, fit.Lacking.Count), Is.EqualTo((1200, 0)));
    }

    /// <summary>Under a fixed gain u3 is x2, and the other inputs are 0.</summary>
    [Test]
    public void A_log_of_one_gain_leaves_every_choice_unknown()
    {
        var fit = Fit(Log(episodes: 100, gain: [0, 2, 0]), Plain, new());
        Assert.That(fit.Lacking, Is.EqualTo([1, 3, 4, 5, 6]));
        Assert.That(fit.Confidence, Is.All.Null);
    }

    /// <summary>The first input's q is only 1/6, and the last's 1.</summary>
    [Test]
    public void In_noise_the_closest_choice_is_the_least_sure()
    {
        var shares = Enumerable.Range(0, 20)
            .Select(seed => Fit(Log(episodes: 30, noise: 0.2, seed: seed), Plain, new()).Confidence).ToList();
        var leads = shares.ConvertAll(sure => sure[2]!.Value - sure[0]!.Value);
        var error = Math.Sqrt(leads.Average(lead => Math.Pow(lead - leads.Average(), 2)) / (leads.Count - 1));

        // A choice that was made is seldom less sure than a coin's toss.
        Assert.That(leads.Average(), Is.InRange(3 * error, 0.5));
    }

    [Test]
    public void Inputs_over_their_limits_draw_a_warning([Values(1, 0.01)] double limit)
    {
        var warnings = new Warnings();
        var told = Plant.Problem;
        var limits = new SparseMatrix(3, 3, told.Limits.Entries.Select(entry => entry with { Value = limit }));
        var problem = new PositiveProblem(limits, [1, 2, 1], told.StateCosts, told.InputCosts);
        Fit(Log(episodes: 100, gain: [1, 0, 0]), Plain, warnings, problem);
        Assert.That(warnings.Count(text => text.Contains("x1 sum to 100 times")), Is.EqualTo(limit < 1 ? 1 : 0));
    }

    [Test]
    public void Columns_may_have_the_names_of_the_plant()
    {
        using var scratch = new Scratch();
        var log = scratch.Write("log.csv", Log(episodes: 100).Replace("x2", "Liver"));
        var labels = new PositiveLabels { State = state => state == 1 ? "liver" : $"x{state + 1}" };
        var fit = new LogFit(log, Plant.Problem, labels, Plain, new Warnings());
        Assert.That(Entries(fit.Plant.Model), Is.EqualTo(Entries(Plant)).Within(1e-10));
    }

    [Test]
    public void An_inflow_draws_a_warning_and_the_constant_term_recovers_it()
    {
        var warnings = new Warnings();
        var log = Log(episodes: 300, inflow: 1);
        Fit(log, Plain, warnings);
        Assert.That(warnings, Has.One.Contains("--intercept"));
        Assert.That(
            Fit(log, Plain with { Intercept = true }, new()).Plant.Constant, Is.EqualTo([1, 0, 0]).Within(1e-9));
    }

    /// <summary>The first half of the log is noise, and weighs 0.9 to the power of 2,000.</summary>
    [Test]
    public void Forgetting_leaves_the_recent_plant()
    {
        var log = Log(episodes: 500, noise: 1) + "\n" + Log(episodes: 500)[(Header.Length + 1)..];
        var fit = Fit(log, Plain with { Forgetting = 0.9 }, new());
        Assert.That(Entries(fit.Plant.Model), Is.EqualTo(Entries(Plant)).Within(1e-9));
    }

    [Test]
    public void A_gap_costs_only_its_own_steps()
    {
        var warnings = new Warnings();
        var fit = Fit($"{Header}\n1,1,1,1,0,0,0,0\n1,1,NaN,1,0,0,0,0\n1,1,1,1,0,0,0,0\n1,1,2,1,,,,\n", Plain, warnings);
        Assert.That(fit.Steps, Is.EqualTo(1));
        Assert.That(warnings, Has.One.Contains("2 steps lack a value"));
    }

    [TestCase(Header + "\n1,1,1,1,0,0,0,0\n2,1,1,1,0,0,0,0", "the log has no step")]
    [TestCase(Header + "\n1,1,one,1,0,0,0,0", "line 2: x2 is \"one\"")]
    [TestCase(Header + ",x0", "has the column x0")]
    [TestCase("x1,x2,x3,u1", "no column u2")]
    public void A_wrong_log_is_refused(string log, string cause) =>
        Assert.That(() => Fit(log, Plain, new()), Throws.TypeOf<InputException>().With.Message.Contains(cause));

    private static IEnumerable<double> Entries(PositiveModel model) =>
        from row in Enumerable.Range(0, 3)
        from column in Enumerable.Range(0, 7)
        select column < 3 ? model.A[row, column] : model.B[row, column - 3];

    private static LogFit Fit(string log, FitSettings settings, Warnings warnings, PositiveProblem? problem = null)
    {
        using var scratch = new Scratch();
        return new(scratch.Write("log.csv", log), problem ?? Plant.Problem, new(), settings, warnings);
    }

    /// <summary>Episodes of five rows from random states, under random gains unless one is given.</summary>
    private static string Log(int episodes, int[]? gain = null, double noise = 0, double inflow = 0, int seed = 0)
    {
        var random = new RandomSource((ulong)seed);
        List<string> lines = [Header];
        var u = new double[4];
        var next = new double[3];
        for (var episode = 0; episode < episodes; episode++)
        {
            double[] x = [random.NextDouble(), random.NextDouble(), random.NextDouble()];
            for (var step = 0; step < 5; step++)
            {
                Plant.Problem.ApplyGain(gain ?? [random.Next(2), random.Next(3), random.Next(2)], x, u);
                lines.Add(
                    $"{episode},{string.Join(',', x.Concat(u).Select(v => v.ToString(CultureInfo.InvariantCulture)))}");
                Plant.Advance(x, u, next);
                x = [.. next.Select((value, i) => value + (noise * random.NextGaussian()) + (i == 0 ? inflow : 0))];
            }
        }

        return string.Join('\n', lines);
    }
}
