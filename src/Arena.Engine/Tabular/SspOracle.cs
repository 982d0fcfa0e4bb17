using Arena.Hosting;
using Arena.Models.Solving;

namespace Arena.Engine;

/// <summary>A solved SSP, with the regret of each pair.</summary>
internal sealed class SspOracle : Oracle, IOracleSource<SspModel, SspOracle>
{
    /// <summary>With more pairs than this, naming them would swell the store, and a run's account its memory.</summary>
    private const int MaxPairs = 250_000;

    /// <summary>Costs are hashed in pieces of this many, which spares a copy of them all.</summary>
    private const int HashedAtOnce = 4096;

    private TabularRandomPlay? randomPlay;
    private ViewSolver? viewSolver;
    private double? maxCost;

    private SspOracle(SspModel model, string hash, Solution solution)
        : base(hash, solution)
    {
        Model = model;
        RefuseTraps();
    }

    public SspModel Model { get; }

    /// <summary>Whether runs keep an account of their regret by pair.</summary>
    public bool ListsPairs => Gaps.Length <= MaxPairs;

    /// <summary>The most that a step can cost.</summary>
    public double MaxCost => maxCost ??= Enumerable.Range(0, Gaps.Length).Max(pair =>
        Enumerable.Range(Model.FirstOutcome[pair], Model.FirstOutcome[pair + 1] - Model.FirstOutcome[pair])
            .Max(outcome => Model.Cost(pair, outcome)));

    public override double StartValue => Model.Start.Sum(start => start.Probability * Values[start.State]);

    public override double? GiveUpCost => Model.GiveUpCost;

    public override IEnumerable<(string State, string Action, int Cell)> Pairs =>
        from state in Enumerable.Range(0, ListsPairs ? Model.Problem.StateCount : 0)
        let name = Model.Labels.State(state)
        let cell = Model.Labels.Map?.Cell(state) ?? -1
        from action in Enumerable.Range(0, Model.Problem.ActionCount(state))
        select (name, Model.Labels.Action(state, action), cell);

    public override IReadOnlyList<string> Map => ListsPairs && Model.Labels.Map is { } map ? map.Rows : [];

    public override string Moves => ListsPairs ? GridMoves.Of(Model) : "";

    public override double[] OptimalQ => field ??= [.. QValues];

    protected override IEnumerable<double> Costs => Model.Problem.Costs;

    protected override IEnumerable<double> QValues =>
        from state in Enumerable.Range(0, Model.Problem.StateCount)
        from pair in Enumerable.Range(Model.Problem.FirstPair[state], Model.Problem.ActionCount(state))
        select Values[state] + Gaps[pair];

    /// <summary>
    /// The oracle of the model that an environment has in force, which must fit what agents are told.
    /// </summary>
    public static SspOracle For(SspModel? model, TabularProblem told, OracleCache oracles)
    {
        var fits = model is not null
            && (model.Problem.FirstPair == told.FirstPair || model.Problem.FirstPair.SequenceEqual(told.FirstPair));
        return fits
            ? oracles.For<SspModel, SspOracle>(model!)
            : throw new RuleException("the environment's Model must always have the states and actions of its Problem");
    }

    public static string HashOf(SspModel model)
    {
        using var hash = new Fingerprint();
        hash.Add(model.Problem.FirstPair.AsSpan());
        hash.Add(model.FirstOutcome);
        hash.Add(model.Successors);
        hash.Add(model.Probabilities);
        foreach (var (state, probability) in model.Start)
        {
            hash.Add<double>([state, probability]);
        }

        var costs = new double[HashedAtOnce];
        var filled = 0;
        for (var pair = 0; pair < model.Problem.PairCount; pair++)
        {
            for (var k = model.FirstOutcome[pair]; k < model.FirstOutcome[pair + 1]; k++)
            {
                costs[filled] = model.Cost(pair, k);
                filled++;
                if (filled == costs.Length)
                {
                    hash.Add<double>(costs);
                    filled = 0;
                }
            }
        }

        hash.Add<double>(costs.AsSpan(0, filled));
        return hash.Finish();
    }

    public static SolvedModel Solve(SspModel model) => new SspSolver(model, new());

    public static SspOracle Create(SspModel model, string hash, Solution solution) => new(model, hash, solution);

    /// <summary>What finishes the cut episodes of all runs that have this step limit.</summary>
    public TabularRandomPlay RandomPlay(int stepLimit)
    {
        if (randomPlay?.StepLimit != stepLimit)
        {
            randomPlay = new(Model, Gaps, stepLimit, Forfeit);
        }

        return randomPlay;
    }

    /// <summary>A proper policy's gap is the expected sum of its steps' regrets, in which nothing cancels.</summary>
    public override double GapOf(double[] weights)
    {
        var chain = new PolicyChain(Model, weights, [.. Model.Start.Select(start => start.State)]);
        return chain.IsProper()
            ? chain.Totals(pair => Gaps[pair], Values).Zip(Model.Start, (gap, start) => gap * start.Probability).Sum()
            : double.PositiveInfinity;
    }

    public ViewSolver ViewSolver(int stepLimit) =>
        viewSolver = viewSolver?.StepLimit == stepLimit ? viewSolver : new(this, stepLimit);

    /// <summary>
    /// The expected number of steps of the optimal policy, from each of some states that are no traps.
    /// </summary>
    public IEnumerable<double> OptimalStepsFrom(int[] starts)
    {
        var weights = new double[Gaps.Length];
        Array.ForEach(starts, state => weights[Model.Problem.Pair(state, Policy[state])] = 1);
        return new PolicyChain(Model, weights, starts).Totals(_ => 1, Values);
    }

    /// <summary>The states to which some policy can lead, the nearest first.</summary>
    public List<int> ReachableStates()
    {
        var seen = new bool[Values.Length + 1];
        var reached = Model.Start.Select(start => start.State).Distinct().ToList();
        reached.ForEach(state => seen[state] = true);
        seen[Model.Problem.Goal] = true;
        for (var k = 0; k < reached.Count; k++)
        {
            foreach (var next in Outcomes(reached[k]))
            {
                if (!seen[next])
                {
                    seen[next] = true;
                    reached.Add(next);
                }
            }
        }

        return reached;
    }

    protected override double FindGreatestSteps()
    {
        int[] starts = [.. Enumerable.Range(0, Values.Length).Where(state => double.IsFinite(Values[state]))];
        var most = OptimalStepsFrom(starts).Max();
        return double.IsFinite(most) ? most : double.NaN;
    }

    protected override IEnumerable<int> StatesOfPairs() => Enumerable.Range(0, ListsPairs ? Values.Length : 0)
        .SelectMany(state => Enumerable.Repeat(state, Model.Problem.ActionCount(state)));

    private void RefuseTraps()
    {
        if (Array.TrueForAll(Values, double.IsFinite))
        {
            return;
        }

        // The trap itself is a better name than a state that merely risks falling into it.
        var doomed = ReachableStates().FindAll(state => !double.IsFinite(Values[state]));
        if (doomed.Count > 0)
        {
            var trap = doomed.LastOrDefault(
                state => Outcomes(state).ToArray().All(next => next < Values.Length && !double.IsFinite(Values[next])),
                doomed[^1]
            );
            throw new InputException(
                $"an agent can be trapped: from state \"{Model.Labels.State(trap)}\" "
                    + "no policy surely reaches the goal, so regret would be infinite. "
                    + "Set the option giveUp, the cost of giving up, to add a way out of every state."
            );
        }
    }

    private ReadOnlySpan<int> Outcomes(int state) =>
        Model.Successors[
            Model.FirstOutcome[Model.Problem.FirstPair[state]]..Model.FirstOutcome[Model.Problem.FirstPair[state + 1]]
        ];
}
