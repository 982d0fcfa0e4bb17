using Arena.Hosting;
using Arena.Models;
using Arena.Models.Solving;
using Arena.Models.Theory;

namespace Arena.Engine;

/// <summary>A solved positive system: the regret of each choice, and the loop that the optimal gain closes.</summary>
internal sealed class PositiveOracle : Oracle, IOracleSource<PositiveModel, PositiveOracle>
{
    /// <summary>No estimate is asked of a model whose [A B] has more entries than this, which take 160 MB.</summary>
    private const long MaxEstimated = 20_000_000;

    /// <summary>Two solves of one gain may differ by this share.</summary>
    private const double Rounding = 1e-10;

    /// <summary>Stands for no input where the index of an input is expected.</summary>
    private const int NoInput = -1;

    private readonly PositiveProblem problem;

    private PositiveRandomPlay? randomPlay;

    private PositiveOracle(PositiveModel model, string hash, Solution solution)
        : base(hash, solution)
    {
        Model = model;
        problem = model.Problem;
        BestInput =
            [.. Policy.Select((choice, block) => choice == 0 ? NoInput : problem.FirstInput[block] + choice - 1)];
        var shares = new double[problem.InputCount];
        problem.WritePolicy(Policy, shares);
        var loop = GainLoop.Close(model, shares);
        ClosedLoop = loop.A;
        ClosedLoopCosts = [.. loop.Problem.StateCosts];
    }

    public PositiveModel Model { get; }

    /// <summary>The index in u that each block's optimal gain fills, or -1.</summary>
    public int[] BestInput { get; }

    /// <summary>A + BK under the optimal gain.</summary>
    public SparseMatrix ClosedLoop { get; }

    /// <summary>s + K'r under the optimal gain.</summary>
    public double[] ClosedLoopCosts { get; }

    /// <summary>Room for an agent's estimate of [A B]; empty if that would be too large.</summary>
    public double[] Estimate =>
        field ??= new double[(long)Values.Length * Gaps.Length is <= MaxEstimated and var size ? size : 0];

    public Guarantees Guarantees => field ??= new(Model, [.. Values]);

    public override double StartValue => ValueOf(Model.Start.AsSpan());

    /// <summary>In the order of <see cref="Oracle.Gaps"/>.</summary>
    public override IEnumerable<(string State, string Action, int Cell)> Pairs =>
    [
        .. Enumerable.Range(0, problem.StateCount).Select(block => (Names.Block(block), Names.Idle(block), -1)),
        .. from block in Enumerable.Range(0, problem.StateCount)
           from input in InputsOf(block)
           select (Names.Block(block), Names.Input(input), -1),
    ];

    public override double[] OptimalQ => field ??= new PositiveEquation(Model).Q(Values);

    protected override IEnumerable<double> Costs => problem.StateCosts;

    protected override IEnumerable<double> QValues => StateOfPair.Zip(Gaps, (block, gap) => Values[block] + gap);

    private ChoiceNames Names => new(Model.Labels);

    /// <summary>
    /// The oracle of the model that an environment has in force, which must fit what agents are told.
    /// </summary>
    public static PositiveOracle For(PositiveModel? model, PositiveProblem told, OracleCache oracles)
    {
        var fits = model is not null
            && model.Problem.FirstInput.SequenceEqual(told.FirstInput)
            && (model.Problem.Limits == told.Limits || model.Problem.Limits.Entries.SequenceEqual(told.Limits.Entries));
        return fits
            ? oracles.For<PositiveModel, PositiveOracle>(model!)
            : throw new RuleException("the environment's Model must always have the blocks and E of its Problem");
    }

    public static string HashOf(PositiveModel model)
    {
        using var hash = new Fingerprint();
        hash.Add(model.Problem.FirstInput.AsSpan());
        hash.Add(model.Problem.StateCosts.AsSpan());
        hash.Add(model.Problem.InputCosts.AsSpan());
        hash.Add(model.Start.AsSpan());
        foreach (var matrix in new[] { model.A, model.B, model.Problem.Limits })
        {
            for (var row = 0; row < matrix.RowCount; row++)
            {
                hash.Add(matrix.Columns(row));
                hash.Add(matrix.Values(row));
            }
        }

        return hash.Finish();
    }

    public static SolvedModel Solve(PositiveModel model) => new PositiveSolver(model, new());

    public static PositiveOracle Create(PositiveModel model, string hash, Solution solution)
    {
        var unstable = Array.FindIndex(solution.Values, value => !double.IsFinite(value));
        return unstable < 0 ? new(model, hash, solution) : throw new InputException(
            $"an agent can be trapped: no gain gives state x[{unstable}] a finite cost, so regret would be infinite. "
            + "If the model is an SSP, play it with the environment ssp and its option giveUp.");
    }

    /// <summary>p'x, the optimal cost from a state.</summary>
    public double ValueOf(ReadOnlySpan<double> state)
    {
        var value = 0.0;
        for (var i = 0; i < state.Length; i++)
        {
            value += Values[i] * state[i];
        }

        return value;
    }

    /// <summary>The regret q'[x; u] - p'x of a step, as a sum of terms that are never negative.</summary>
    public double RegretOf(ReadOnlySpan<double> state, ReadOnlySpan<double> input)
    {
        var regret = 0.0;
        for (var block = 0; block < state.Length; block++)
        {
            var used = 0.0;
            for (var j = problem.FirstInput[block]; j < problem.FirstInput[block + 1]; j++)
            {
                regret += Gaps[state.Length + j] * input[j];
                used += input[j];
            }

            regret += Gaps[block] * Math.Max(0, problem.Limits.Dot(block, state) - used);
        }

        return regret;
    }

    /// <summary>What finishes the cut episodes of all runs that have this step limit.</summary>
    public PositiveRandomPlay RandomPlay(int stepLimit)
    {
        if (randomPlay?.StepLimit != stepLimit)
        {
            randomPlay = new(Model, Gaps, stepLimit, Forfeit);
        }

        return randomPlay;
    }

    public override double GapOf(double[] weights)
    {
        var solved = new PositiveSolver(GainLoop.Close(Model, weights), new());
        var gap = solved.ToSolution().StartValue - StartValue;
        return gap <= Rounding * StartValue ? 0 : gap;
    }

    /// <summary>
    /// The flow from a unit of a state, summed over all steps. It may be infinite where flow is free.
    /// </summary>
    protected override double FindGreatestSteps()
    {
        var counting = GainLoop.WithoutInputs(ClosedLoop, Values.Select(_ => 1.0), Model.Start);
        return new PositiveSolver(counting, new()).Values.Max();
    }

    protected override IEnumerable<int> StatesOfPairs()
    {
        var blocks = Enumerable.Range(0, problem.StateCount);
        return blocks.Concat(blocks.SelectMany(block => InputsOf(block).Select(_ => block)));
    }

    private IEnumerable<int> InputsOf(int block) =>
        Enumerable.Range(problem.FirstInput[block], problem.FirstInput[block + 1] - problem.FirstInput[block]);
}
