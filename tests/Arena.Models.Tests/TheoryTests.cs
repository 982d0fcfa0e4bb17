using Arena.Models.Theory;

namespace Arena.Models.Tests;

public sealed class TheoryTests
{
    [Test]
    public void The_example_has_the_papers_values()
    {
        var solution = Solver.Solve(PaperExample.Positive);
        Assert.That(solution.Q, Is.EqualTo(new[] { 25.0 / 6, 4.5, 2.5, 1.0 / 6, 0.5, -7.0 / 6, 1 }).Within(1e-12));
        Assert.That(
            Solver.Solve(PaperExample.Ssp).Q,
            Is.EqualTo(new[] { 25.0 / 6, 13.0 / 3, 4.5, 5, 10.0 / 3, 2.5, 3.5 }).Within(1e-12)
        );
        Assert.That(
            Assumptions.LeastBeta(PaperExample.Positive.Problem, solution.Values),
            Is.EqualTo(25.0 / 9).Within(1e-12)
        );
    }

    [Test]
    public void Lemma_1_iterating_on_q_is_iterating_on_p()
    {
        foreach (var model in RandomModels.Seeds(100).Select(RandomModels.Positive))
        {
            var equation = new PositiveEquation(model);
            var (p, q) = (new double[model.Start.Length], new double[model.Start.Length + model.Problem.InputCount]);
            for (var k = 0; k < 15; k++)
            {
                (p, q) = (AsPrinted(model, p), equation.Q(equation.P(q)));
                Assert.That(equation.P(q), Is.EqualTo(p).Within(1e-12));
            }
        }
    }

    [Test]
    public void Lemma_2_what_meets_the_inequality_lies_above_p()
    {
        var met = 0;
        foreach (var random in RandomModels.Seeds(500))
        {
            var model = RandomModels.Positive(random);
            var p = Solver.Solve(model).Values;
            double[] other = [.. p.Select(value => value * (0.8 + random.NextDouble()))];
            if (other.Zip(AsPrinted(model, other)).All(entry => entry.First >= entry.Second))
            {
                met++;
                Assert.That(other.Zip(p, (above, value) => above - value), Is.All.GreaterThanOrEqualTo(0));
            }
        }

        Assert.That(met, Is.GreaterThan(100));
    }

    [Test]
    public void The_theorems_and_the_corollary_hold_wherever_their_premises_do()
    {
        var log = new Log();
        foreach (var random in RandomModels.Seeds(1000))
        {
            var model = RandomModels.Positive(random);
            var (n, problem, error) = (model.Start.Length, model.Problem, Math.Pow(10, -3 * random.NextDouble()) / 4);
            double[] estimate =
            [
                .. Enumerable
                    .Range(0, n * (n + problem.InputCount))
                    .Select(k =>
                        (k < n * n ? model.A[k % n, k / n] : model.B[k % n, (k / n) - n])
                        + (error * (random.NextDouble() - 0.5))
                    ),
            ];
            var monitor = new GuaranteeMonitor(model, Solver.Solve(model).Values);
            double[] state = [.. model.Start];
            monitor.BeginEpisode(estimate, state);
            for (var step = 0; step < 20; step++)
            {
                var (input, next) = (new double[problem.InputCount], new double[n]);
                problem.ApplyGain(Solver.Solve(model).Gain.AsSpan(), state, input);
                model.Advance(state, input, next);
                next[0] += 0.001 * random.NextDouble();
                monitor.Step(state, next);
                state = next;
            }

            monitor.Publish(estimate, log);
        }

        var verdicts = log.Where(entry => entry.Name.StartsWith("verdict", StringComparison.Ordinal))
            .ToLookup(entry => entry.Name, entry => (Verdict)entry.Value);
        Assert.That(verdicts, Has.Count.EqualTo(4));
        foreach (var guarantee in verdicts)
        {
            Assert.That(guarantee, Has.None.EqualTo(Verdict.Violated), guarantee.Key);
            Assert.That(guarantee.Count(verdict => verdict == Verdict.Holds), Is.GreaterThan(300), guarantee.Key);
        }
    }

    /// <summary>The right side of the algebraic equation, term by term.</summary>
    private static double[] AsPrinted(PositiveModel model, double[] p)
    {
        var (problem, states) = (model.Problem, Enumerable.Range(0, p.Length));
        double Least(int block) =>
            Enumerable
                .Range(problem.FirstInput[block], problem.FirstInput[block + 1] - problem.FirstInput[block])
                .Select(j => problem.InputCosts[j] + states.Sum(i => model.B[i, j] * p[i]))
                .Append(0)
                .Min();
        return
        [
            .. states.Select(k =>
                problem.StateCosts[k] + states.Sum(i => (model.A[i, k] * p[i]) + (Least(i) * problem.Limits[i, k]))
            ),
        ];
    }

    private sealed class Log : List<(string Name, double Value)>, IDiagnostics
    {
        public void Record(string name, double value) => Add((name, value));
    }
}
