using Arena.Environments.Tabular;
using Arena.Models.Solving;

namespace Arena.Benchmarks;

/// <summary>The processor time of evaluating a policy of 100,000 states, over that of solving the model.</summary>
internal static class EvaluationBenchmark
{
    private const int Tries = 3;

    public static void Run()
    {
        Compare("gridworld", Gridworld.Build(new() { Rows = 316, Columns = 317 }, null!));
        Compare("random-ssp",
            RandomSsp.Build(new() { States = 100_000, Actions = 4, Branching = 3, GoalWeight = 0.1 }));
    }

    private static void Compare(string name, SspModel model)
    {
        var solved = new SspSolver(model, new());
        var gaps = solved.Gaps();
        var solving = LeastSeconds(() => new SspSolver(model, new()).Gaps());
        (string, double, double)[] policies =
        [
            ("optimal", 0, 0), ("wrong in 10% of the states", 0.1, 0), ("random in 10% of the steps", 0, 0.1),
            ("a random action for each state", 1, 0), ("random in every step", 0, 1),
        ];
        foreach (var (policy, wrongShare, noise) in policies)
        {
            var weights = Weights(model.Problem, solved.Policy, wrongShare, noise);
            var gap = 0.0;
            var evaluating = LeastSeconds(() =>
            {
                var chain = new PolicyChain(model, weights, [model.Start[0].State]);
                gap = chain.IsProper() ? chain.Totals(pair => gaps[pair], solved.Values)[0] : double.PositiveInfinity;
            });
            Console.WriteLine(FormattableString.Invariant(
                $"{name}, {policy}: gap {gap:G6} in {evaluating:F3} s, {evaluating / solving:F2} of solving"));
        }
    }

    private static double[] Weights(TabularProblem problem, int[] optimal, double wrongShare, double noise)
    {
        var random = new RandomSource(1);
        var weights = new double[problem.PairCount];
        for (var state = 0; state < problem.StateCount; state++)
        {
            var actions = problem.ActionCount(state);
            weights.AsSpan(problem.FirstPair[state], actions).Fill(noise / actions);
            var chosen = random.NextDouble() < wrongShare ? random.Next(actions) : optimal[state];
            weights[problem.Pair(state, chosen)] += 1 - noise;
        }

        return weights;
    }

    private static double LeastSeconds(Action work) => Enumerable.Range(0, Tries).Min(_ =>
    {
        var before = Environment.CpuUsage.TotalTime;
        work();
        return (Environment.CpuUsage.TotalTime - before).TotalSeconds;
    });
}
