using static System.FormattableString;

namespace Arena.Engine;

/// <summary>
/// Scores a positive system. A step's regret is q'[x; u] - p'x, summed block by block in terms that are never negative.
/// A cut episode also pays the regret of finishing it by random play. Realized regret is the cost less that of the
/// <see cref="OptimalTrajectory"/>. With no model, both are the cost.
/// </summary>
/// <remarks>Each side sees the referee's copies of x and u, which the other's next call cannot change.</remarks>
internal struct PositiveReferee(
    IPositiveEnvironment environment,
    PositiveProblem problem,
    RunContext context,
    Scorecard card,
    ScaledPermutation? permutation,
    GuaranteeLog guarantees)
    : IReferee<ReadOnlySpan<double>>
{
    /// <summary>The relative rounding error by which an input may pass its bounds.</summary>
    private const double Slack = 1e-9;

    /// <summary>Lets an input pass a limit of 0 by a denormal number, where a relative slack allows nothing.</summary>
    private const double Underflow = 1e-300;

    private readonly double[] input = new double[problem.InputCount];
    private readonly OptimalTrajectory optimal = new(problem);
    private double[] state = new double[problem.StateCount];
    private double[] next = new double[problem.StateCount];
    private double[] lateUse = [];
    private PositiveModel? model;
    private double realized;

    private bool hasBegun;

    /// <summary>Set while the episode is the one that the report draws.</summary>
    private TrajectoryLog? trajectory;

    /// <summary>
    /// True while every input of the episode has been the optimal gain's, so that x is its trajectory.
    /// </summary>
    private bool onOptimalPath;

    public PositiveOracle? Oracle { get; private set; }

    readonly Oracle? IReferee<ReadOnlySpan<double>>.Oracle => Oracle;

    public readonly ReadOnlySpan<double> State => state;

    public double Cost { get; private set; }

    public double Regret { get; private set; }

    public ReadOnlySpan<double> Begin(ReadOnlySpan<double> start)
    {
        var inForce = environment.Model;
        if (inForce != model)
        {
            Adopt(inForce);
        }

        if (card.IsLate)
        {
            lateUse = card.LateUseUnder(Oracle);
        }

        CopyState(start, state);
        Cost = 0;
        Regret = 0;
        realized = 0;
        if (!(hasBegun && problem.IsContinuing))
        {
            hasBegun = true;
            onOptimalPath = true;
            guarantees.Span?.BeginEpisode();
            var isDrawn = context.KeepsTrajectory && (problem.IsContinuing || card.Episodes + 1 == context.Episodes);
            trajectory = isDrawn ? card.Trajectory = new(problem, model?.Labels ?? PositiveLabels.Numbers) : null;
        }

        return state;
    }

    public ReadOnlySpan<double> Admit(ReadOnlySpan<double> x, ReadOnlySpan<double> u)
    {
        if (u.Length != input.Length)
        {
            throw new RuleException($"u has {u.Length} entries, not {input.Length}");
        }

        var first = problem.FirstInput;
        var pairs = card.Pairs;
        var gaps = Oracle?.Gaps;
        var isOptimal = true;
        for (var block = 0; block < x.Length; block++)
        {
            var limit = problem.Limits.Dot(block, x);
            var best = Oracle is null ? -1 : Oracle.BestInput[block];
            var used = 0.0;
            for (var j = first[block]; j < first[block + 1]; j++)
            {
                var amount = u[j] >= 0 ? u[j]
                    : u[j] >= -Slack * limit ? 0
                    : throw Infeasible(permutation?.ShownChoice[j] ?? j, u[j]);
                input[j] = amount;
                used += amount;
                isOptimal &= amount == (j == best ? limit : 0);
                if (gaps is not null)
                {
                    var paid = gaps[x.Length + j] * amount;
                    Regret += paid;
                    pairs[x.Length + j] += paid;
                }
            }

            if (!(used <= (limit * (1 + Slack)) + Underflow))
            {
                throw OverLimit(permutation?.ShownState[block] ?? block, used, limit);
            }

            if (gaps is not null && used < limit)
            {
                var paid = gaps[block] * (limit - used);
                Regret += paid;
                pairs[block] += paid;
            }

            if (lateUse.Length > 0)
            {
                NoteLateUse(block, unused: limit - used);
            }
        }

        if (onOptimalPath && !isOptimal && Oracle is not null)
        {
            onOptimalPath = false;
            optimal.Start(x);
        }

        return input;
    }

    public Step<ReadOnlySpan<double>> Settle(Step<ReadOnlySpan<double>> step, bool atLimit)
    {
        if (!double.IsFinite(step.Cost))
        {
            throw new RuleException(Invariant($"the environment charged {step.Cost}: the state has diverged"));
        }

        CopyState(step.Observation, next);
        Cost += step.Cost;
        trajectory?.Add(state, input, onOptimalPath ? state : optimal.State, Oracle?.Policy);
        if (!onOptimalPath)
        {
            var optimalCost = optimal.Advance(Oracle!, environment.Disturbance, state, input, next);
            realized += step.Cost - optimalCost;
        }

        guarantees.Span?.Step(state, next);
        (state, next) = (next, state);
        if (step.Terminated)
        {
            card.Charge(Cost, Oracle is null ? Cost : Regret, Oracle is null ? Cost : realized);
            return Step.Termination<ReadOnlySpan<double>>(state, step.Cost);
        }

        if (atLimit || step.Truncated)
        {
            Cut(step.Truncated ? CutBy.Environment : CutBy.StepLimit);
            return Step.Truncation<ReadOnlySpan<double>>(state, step.Cost);
        }

        return Step.Transition<ReadOnlySpan<double>>(state, step.Cost);
    }

    public readonly void Cut(CutBy cause)
    {
        double unfinished;
        if (Oracle is null)
        {
            unfinished = cause == CutBy.Environment ? 0 : FinishWithoutModel();
            card.ChargeCutWithoutModel(Cost, unfinished);
        }
        else
        {
            if (onOptimalPath)
            {
                optimal.Start(state);
            }

            unfinished = cause == CutBy.Learner ? FinishAfterReset(Oracle) : FinishInModel(Oracle, state);
            card.ChargeCut(Cost, Regret, realized, unfinished, Oracle.ValueOf(state));
        }

        context.Trace?.AddRandomPlay(card.Position, unfinished, hasModel: Oracle is not null);
    }

    public readonly void ReachCheckpoint(IAgent? agent)
    {
        if (Oracle is not null)
        {
            guarantees.Reach(Oracle, lastState: next, input, agent);
        }
    }

    private static void CopyState(ReadOnlySpan<double> observed, double[] copy)
    {
        if (observed.Length != copy.Length)
        {
            throw new RuleException($"the environment's x has {observed.Length} entries, not {copy.Length}");
        }

        for (var i = 0; i < copy.Length; i++)
        {
            copy[i] = observed[i] is >= 0 and < double.PositiveInfinity ? observed[i]
                : observed[i] is > -Slack and < 0 ? 0
                : throw BadState(i, observed[i]);
        }
    }

    private static RuleException BadState(int index, double value) =>
        new(Invariant($"the environment's x[{index}] is {value}, but must be finite and not negative"));

    private static RuleException Infeasible(int index, double value) =>
        new(Invariant($"infeasible input: u[{index}] is {value}, but must be a number that is not negative"));

    private static RuleException OverLimit(int block, double used, double limit) =>
        new(Invariant($"infeasible input: block {block} of u sums to {used}, above its limit {limit}"));

    private void Adopt(PositiveModel? inForce)
    {
        model = inForce;
        Oracle = PositiveOracle.For(inForce, problem, context.Oracles);
        card.FirstOracle ??= Oracle;
        if (card.Pairs.Length == 0)
        {
            card.Pairs = new double[Oracle.Gaps.Length];
        }
    }

    private readonly void NoteLateUse(int block, double unused)
    {
        lateUse[block] += Math.Max(0, unused);
        for (var j = problem.FirstInput[block]; j < problem.FirstInput[block + 1]; j++)
        {
            lateUse[state.Length + j] += input[j];
        }
    }

    /// <summary>
    /// The regret of random play on the flow that the optimal gain would not have left too. The rest is no fault of the
    /// agent: the disturbance has put it there, or the limit is too low.
    /// </summary>
    private readonly double FinishInModel(PositiveOracle oracle, ReadOnlySpan<double> x)
    {
        if (x.SequenceEqual(optimal.State))
        {
            return 0;
        }

        using var pause = card.Position.SetUp();
        var play = oracle.RandomPlay(problem.StepLimit);
        var played = card.Position.Step;
        return Math.Max(0, play.RegretFrom(x, played) - play.RegretFrom(optimal.State, played));
    }

    /// <summary>
    /// What the agent random would pay from here: real steps, which meet the disturbance, and the charge if those are
    /// cut off in turn. Real steps that would diverge are replaced by their capped expectation.
    /// </summary>
    private readonly double FinishAfterReset(PositiveOracle oracle)
    {
        using (card.Position.SetUp())
        {
            if (oracle.RandomPlay(problem.StepLimit) is { Diverges: true } diverging)
            {
                context.Host.Warnings.Warn(
                    $"Random play diverges on \"{context.Streams.Environment}\", so an episode that a learner resets "
                    + "pays a capped charge. It may pay far less than a learner that goes on and diverges.");
                return diverging.RegretFrom(state, card.Position.Step);
            }
        }

        using var play = new UnseenPlay(context);
        var gains = new RandomGains(problem, context.Streams.ForRandomPlay);
        double[] x = [.. state];
        var reached = new double[x.Length];
        var regret = 0.0;
        while (play.TryCountStep(problem.StepLimit))
        {
            var u = gains.Act(x);
            regret += oracle.RegretOf(x, u);
            var step = environment.Step(u);
            if (step.Terminated)
            {
                return regret;
            }

            CopyState(step.Observation, reached);
            optimal.Advance(oracle, environment.Disturbance, x, u, reached);
            (x, reached) = (reached, x);
            if (step.Truncated)
            {
                break;
            }
        }

        return regret + FinishInModel(oracle, x);
    }

    private readonly double FinishWithoutModel()
    {
        var gains = new RandomGains(problem, context.Streams.ForRandomPlay);
        var x = new double[problem.StateCount];
        ReadOnlySpan<double> DrawInput(ReadOnlySpan<double> observed)
        {
            CopyState(observed, x);
            return gains.Act(x);
        }

        return UnseenPlay.CostFrom(environment, State, problem, context, DrawInput);
    }
}
