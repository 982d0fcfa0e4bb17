using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace Arena.Agents.Linear;

internal abstract class LeastSquaresOptions : IPluginOptions, IBasisOptions
{
    [Option("lambda: the weight, in steps, of the prior that every weight is 0.", Min = 1e-9)]
    [Tune(1e-3, 1, Logarithmic = true)]
    public double Ridge { get; init; } = 0.03;

    [Option(IBasisOptions.KindHelp)]
    public BasisKind Basis { get; init; }

    [Option(IBasisOptions.TilingsHelp, Min = 1, Max = 64)]
    public int Tilings { get; init; } = 2;

    [Option(IBasisOptions.TilesHelp, Min = 1, Max = 1000)]
    public int Tiles { get; init; } = 4;

    public bool UsesFeatures => true;
}

/// <summary>
/// Least-squares value iteration, with one set of weights for all steps of an episode. From the steps (phi_i, c_i,
/// s'_i) so far it iterates w = Lambda^-1 sum of phi_i (c_i + V(s'_i)), where Lambda = lambda I + sum of phi_i phi_i',
/// and V(s) is the least of w'phi(s, a) - optimism(s, a), kept within the costs that an episode can have.
/// </summary>
/// <remarks>
/// A plan's work grows with the distinct transitions that have been seen. So do the steps between two plans, which
/// keeps the work for a step constant.
/// </remarks>
internal abstract class LeastSquaresLearner : ITabularAgent
{
    /// <summary>A plan factors a matrix of this size for each block, which then takes about a second.</summary>
    private const int MaxFeatures = 1000;

    /// <summary>The iterations of a plan, which starts from the last plan's weights.</summary>
    private const int Sweeps = 10;

    /// <summary>A step pays for planning over so many transitions.</summary>
    private const int TransitionsPerStep = 8;

    /// <summary>A step pays for so many entries of the matrices that are factored.</summary>
    private const int EntriesPerStep = 128;

    private readonly TabularProblem problem;
    private readonly Matrix<double>[] grams;
    private readonly Vector<double>[] weights;
    private readonly Dictionary<int, SeenState> states = [];
    private long transitions;
    private long stepsToPlan;
    private long plans;
    private double minCost;
    private double maxCost;

    static LeastSquaresLearner() => Control.UseSingleThread();

    protected LeastSquaresLearner(TabularProblem problem, LeastSquaresOptions options)
    {
        this.problem = problem;
        Basis = new(problem, options);
        if (Basis.Size > MaxFeatures)
        {
            throw new DeclinedException($"its {Basis.Size} features pass the limit of {MaxFeatures}");
        }

        var blocks = Enumerable.Range(0, Basis.Blocks);
        grams = [.. blocks.Select(_ => Matrix<double>.Build.DenseDiagonal(Basis.Size, options.Ridge))];
        weights = [.. blocks.Select(_ => Vector<double>.Build.Dense(Basis.Size))];
    }

    /// <summary>The unit of optimism: the largest cost or value so far, or 1 before any is positive.</summary>
    protected double Scale { get; private set; } = 1;

    protected Basis Basis { get; }

    public int Act(int state)
    {
        if (stepsToPlan <= 0)
        {
            Plan();
        }

        return Greedy(Seen(state)).Action;
    }

    public void Observe(int state, int action, Step<int> step)
    {
        var pair = Seen(state).Pairs[action];
        var gram = grams[pair.Block].AsColumnMajorArray();
        for (var i = 0; i < pair.Indices.Length; i++)
        {
            for (var j = 0; j < pair.Indices.Length; j++)
            {
                gram[(pair.Indices[i] * Basis.Size) + pair.Indices[j]] += pair.Values[i] * pair.Values[j];
            }
        }

        pair.Visits++;
        pair.Cost += step.Cost;
        minCost = Math.Min(minCost, step.Cost);
        maxCost = Math.Max(maxCost, step.Cost);
        transitions += step.Terminated || !pair.Count(Seen(step.Observation)) ? 0 : 1;
        stepsToPlan--;
    }

    /// <summary>w'phi(s, a), as the last plan has it.</summary>
    public double Estimate(int state, int action) =>
        Basis.Of(state, action).Dot(weights[Basis.BlockOf(action)].AsArray());

    public bool TryCopyPolicy(Span<double> chances) =>
        problem.WritePolicy(state => LinearStatements.Greedy(problem, state, Estimate), chances);

    public bool TryCopyQValues(Span<double> values) => LinearStatements.WriteValues(problem, Planned, values);

    /// <summary>Takes the factor of a block's Lambda, at the start of a plan.</summary>
    protected abstract void Prepare(int block, Cholesky<double> factor);

    /// <summary>What is taken from a pair's estimate in this plan.</summary>
    protected abstract double Optimism(SeenPair pair);

    private void Plan()
    {
        plans++;
        Scale = maxCost > 0 ? Math.Max(maxCost, states.Values.Max(state => state.Value)) : 1;
        var factors = Array.ConvertAll(grams, gram => gram.Cholesky());
        for (var block = 0; block < factors.Length; block++)
        {
            Prepare(block, factors[block]);
        }

        for (var sweep = 0; sweep < Sweeps; sweep++)
        {
            foreach (var state in states.Values)
            {
                state.Value = Math.Clamp(Greedy(state).Q, problem.StepLimit * minCost, problem.StepLimit * maxCost);
            }

            foreach (var (block, sum) in SumsOfTargets().Index())
            {
                factors[block].Solve(Vector<double>.Build.Dense(sum), weights[block]);
            }
        }

        var entries = (long)Basis.Blocks * Basis.Size * Basis.Size;
        stepsToPlan = 1 + (transitions / TransitionsPerStep) + (entries / EntriesPerStep);
    }

    /// <summary>For each block, the sum of phi_i (c_i + V(s'_i)).</summary>
    private double[][] SumsOfTargets()
    {
        var sums = Array.ConvertAll(grams, _ => new double[Basis.Size]);
        foreach (var state in states.Values)
        {
            foreach (var pair in state.Pairs)
            {
                var target = pair.SumOfTargets();
                for (var k = 0; pair.Visits > 0 && k < pair.Indices.Length; k++)
                {
                    sums[pair.Block][pair.Indices[k]] += target * pair.Values[k];
                }
            }
        }

        return sums;
    }

    /// <summary>Of equal actions it takes the least tried.</summary>
    private (int Action, double Q) Greedy(SeenState state)
    {
        var pairs = state.Pairs;
        var best = 0;
        var least = double.PositiveInfinity;
        for (var action = 0; action < pairs.Length; action++)
        {
            var pair = pairs[action];
            pair.Optimism = state.Plan == plans ? pair.Optimism : Optimism(pair);
            var q = Estimate(pair) - pair.Optimism;
            if (q < least || (q == least && pair.Visits < pairs[best].Visits))
            {
                best = action;
                least = q;
            }
        }

        state.Plan = plans;
        return (best, least);
    }

    /// <summary>A pair's Q in the last plan, without counting its state as seen.</summary>
    private double Planned(int state, int action) =>
        Estimate(state, action) - Optimism(new(Basis.BlockOf(action), Basis.Of(state, action)));

    private double Estimate(SeenPair pair) => pair.Dot(weights[pair.Block].AsArray());

    private SeenState Seen(int state)
    {
        if (!states.TryGetValue(state, out var seen))
        {
            var actions = Enumerable.Range(0, problem.ActionCount(state));
            seen = new([.. actions.Select(action => new SeenPair(Basis.BlockOf(action), Basis.Of(state, action)))]);
            states[state] = seen;
        }

        return seen;
    }
}
