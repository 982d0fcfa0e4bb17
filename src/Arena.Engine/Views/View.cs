namespace Arena.Engine;

/// <summary>
/// Shows one run of an SSP in the form that a learner was written for. <see cref="ViewStepper"/> takes its steps, and
/// the referee scores the real ones. In every view, action a of a state with k actions is its action a mod k.
/// </summary>
internal sealed class View
{
    private readonly TabularRun run;

    /// <exception cref="DeclinedException">There is no model, and the request does not make up for that.</exception>
    public View(TabularRun run, ViewRequest request)
    {
        this.run = run;
        Kind = request.Kind;
        Actions = Enumerable.Range(0, Real.StateCount).Max(Real.ActionCount);
        if (Kind == ViewKind.Uniform)
        {
            return;
        }

        using var pause = run.Context.Position.SetUp();
        var maxCost = request.MaxCost * run.Unit ?? run.MaxCost ?? (Real.Costs.IsEmpty ? null : Real.Costs.Max());
        var solver = run.ViewSolver;
        if (maxCost is null || (solver is null && request.Horizon is null))
        {
            throw new DeclinedException(
                "the environment states no model, so the view needs the keys horizon and maxCost");
        }

        MaxCost = maxCost > 0 ? maxCost.Value : 1;
        NeededHorizon = solver?.NeededHorizon(Kind);
        Horizon = request.Horizon ?? NeededHorizon ?? solver!.FallbackHorizon;
        Horizon = Kind == ViewKind.Horizon ? Math.Min(Horizon, Real.StepLimit) : Horizon;
        KeepsOptimum = solver?.KeepsOptimum(Kind, Horizon);
    }

    public ViewKind Kind { get; }

    /// <summary>The number of actions of every state.</summary>
    public int Actions { get; }

    /// <summary>H; 0 for the uniform view.</summary>
    public int Horizon { get; }

    /// <summary>The H that Arena would choose; null if none serves, or if that is unknown.</summary>
    public int? NeededHorizon { get; }

    /// <summary>Whether its optimal policy is within 1% of V*; null if there is nothing to test.</summary>
    public bool? KeepsOptimum { get; }

    /// <summary>The cost that is shown as 1, in the unit of the run's steps.</summary>
    public double MaxCost { get; } = 1;

    /// <summary>What the learner is told. Where the goal is a state, it is the last one.</summary>
    public TabularProblem Problem
    {
        get
        {
            var real = Real;
            var states = real.StateCount + (Kind == ViewKind.Uniform ? 0 : 1);
            double CostOf(int pair) => pair / Actions is var state && state < real.StateCount
                ? real.Costs[real.Pair(state, RealAction(state, pair % Actions))] / MaxCost
                : 0;
            return new(Enumerable.Repeat(Actions, states))
            {
                Episodes = Kind == ViewKind.Continuing ? 1 : real.Episodes,
                StepLimit = Kind switch
                {
                    ViewKind.Uniform => real.StepLimit,
                    ViewKind.Horizon => Horizon,
                    _ => int.MaxValue,
                },
                IsStepLimitImposed = Kind == ViewKind.Uniform && real.IsStepLimitImposed,
                IsContinuing = Kind == ViewKind.Continuing,
                Horizon = Horizon,
                Costs = real.Costs.IsEmpty ? [] : [.. Enumerable.Range(0, states * Actions).Select(CostOf)],
                StateFeatures = real.StateFeatures is { } ofStates ? new(ofStates.Items, WriteStateFeatures) : null,
                PairFeatures = real.PairFeatures is { } ofPairs ? new(ofPairs.Items, WritePairFeatures) : null,
            };
        }
    }

    private TabularProblem Real => run.Problem;

    public int RealAction(int state, int action) => action % Real.ActionCount(state);

    /// <summary>Puts what a learner states of the view in the terms of the real problem.</summary>
    public IAgent Translating(IAgent learner) => new Translator(this, learner);

    private void WriteStateFeatures(int state, FeatureVector vector)
    {
        if (state < Real.StateCount)
        {
            Real.StateFeatures!.Get(state, vector);
        }
    }

    private void WritePairFeatures(int state, int action, FeatureVector vector)
    {
        if (state < Real.StateCount)
        {
            Real.PairFeatures!.Get(state, RealAction(state, action), vector);
        }
    }

    private sealed class Translator(View view, IAgent learner) : IAgent
    {
        private int Pairs => view.Problem.PairCount;

        public bool TryCopyPolicy(Span<double> weights)
        {
            var shown = new double[Pairs];
            if (!learner.TryCopyPolicy(shown))
            {
                return false;
            }

            for (var pair = 0; pair < view.Real.StateCount * view.Actions; pair++)
            {
                var state = pair / view.Actions;
                weights[view.Real.Pair(state, view.RealAction(state, pair % view.Actions))] += shown[pair];
            }

            return true;
        }

        /// <summary>Only the uniform view has the Q* of the real problem.</summary>
        public bool TryCopyQValues(Span<double> q)
        {
            double[] shown = [.. Enumerable.Repeat(double.NaN, Pairs)];
            if (view.Kind != ViewKind.Uniform || !learner.TryCopyQValues(shown))
            {
                return false;
            }

            var real = view.Real;
            for (var state = 0; state < real.StateCount; state++)
            {
                shown.AsSpan(state * view.Actions, real.ActionCount(state)).CopyTo(q[real.FirstPair[state]..]);
            }

            return true;
        }
    }
}
