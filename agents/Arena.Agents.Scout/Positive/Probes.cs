using Arena.Toolkit;

namespace Arena.Agents.Scout;

/// <summary>
/// Decides how much of a block's flow to divert from the best choice to a rival. Regret grows with the amount, but
/// information with its square, so a probe waits for a large flow and then takes just enough to halve the doubt.
/// </summary>
internal sealed class Probes(
    PositiveProblem problem, LeastSquares fit, ValueSweep sweep, ScoutOptions options, RandomSource random)
{
    /// <summary>A probe takes this many times the flow that would give as much information as is in hand.</summary>
    private const double Dose = 2;

    /// <summary>An audit takes this many times the flow whose effect the noise would just hide.</summary>
    private const double AuditDose = 10;

    /// <summary>Turns the option width, which is tuned on the tabular problems, into the probes' own.</summary>
    private const double WidthScale = 1.4;

    /// <summary>A choice that is worse by ten widths, this squared, is beyond doubt and spares a logarithm.</summary>
    private const double DecisiveProof = 100;

    /// <summary>A probe waits for this share of the block's usual peak, as a small flow teaches little.</summary>
    private const double LeastFlowShare = 0.5;

    /// <summary>The weight of the last episode in the usual peak, which so follows about three episodes.</summary>
    private const double PeakStepSize = 0.3;

    /// <summary>The episode of the first audit. Before it, doubt alone has the choices tried.</summary>
    private const int FirstAudit = 32;

    /// <summary>Unless the plant has changed, audits end after this share of the run: too late to pay back.</summary>
    private const double AuditedShare = 0.8;

    private readonly bool isOn = options.Has(Part.Probes);
    private readonly bool doses = options.Has(Part.Dosing);
    private readonly bool audits = options.Has(Part.Audits);
    private readonly double width = WidthScale * options.Width;
    private readonly FlowHistory[] flows = new FlowHistory[problem.StateCount];

    /// <summary>By entry of [x; u], where a block's own state stands for no input.</summary>
    private readonly bool[] awaitsAudit = new bool[problem.StateCount + problem.InputCount];

    private double episodesAhead;
    private long nextAudit = FirstAudit;

    public void BeginEpisode(int episode, int changes)
    {
        episodesAhead = (problem.Episodes - episode) / (episode + 1.0);
        foreach (ref var flow in flows.AsSpan())
        {
            flow.UsualPeak += (episode == 1 ? 1 : PeakStepSize) * (flow.Peak - flow.UsualPeak);
            flow.Peak = 0;
        }

        // A change in an unused input shows in no error, so every choice is tried now and then.
        if (audits && episode >= nextAudit && (changes > 0 || episode < AuditedShare * problem.Episodes))
        {
            Array.Fill(awaitsAudit, true);
            nextAudit = 2L * episode;
            if (changes > 0)
            {
                AfterChange(episode, changes);
            }
        }
    }

    /// <summary>Audits come more often the more often the plant has changed.</summary>
    public void AfterChange(int episode, int changes) => nextAudit = episode + 1 + (int)Math.Sqrt(episode / changes);

    /// <summary>Writes u, given the variance of p'w and the flow whose effect the noise would just hide.</summary>
    public void Choose(ReadOnlySpan<double> state, double variance, double hiddenFlow, Span<double> input)
    {
        input.Clear();
        for (var block = 0; block < flows.Length; block++)
        {
            var limit = problem.Limits.Dot(block, state);
            var first = problem.FirstInput[block];
            var best = sweep.Gain[block];
            ref var flow = ref flows[block];
            flow.Peak = Math.Max(flow.Peak, limit);
            flow.Squares += limit * limit;
            var mayProbe = isOn && limit > 0 && (!doses || limit >= LeastFlowShare * flow.UsualPeak);
            var (rival, amount) = mayProbe ? Rival(block, variance, hiddenFlow) : default;

            // A coin keeps the probes of different blocks from being collinear.
            if (amount > 0 && random.Next(2) == 0)
            {
                amount = doses ? Math.Min(amount, limit) : limit;
                awaitsAudit[Entry(block, rival)] = false;
                limit -= amount;
                if (rival > 0)
                {
                    input[first + rival - 1] = amount;
                }
            }

            if (best > 0)
            {
                input[first + best - 1] = limit;
            }
        }
    }

    private int Entry(int block, int choice) =>
        choice == 0 ? block : problem.StateCount + problem.FirstInput[block] + choice - 1;

    /// <summary>
    /// The choice that is most in doubt, or else one that awaits its audit, with the flow to give it.
    /// </summary>
    private (int Choice, double Amount) Rival(int block, double variance, double hiddenFlow)
    {
        var best = sweep.Gain[block];
        var rival = (Choice: 0, Amount: 0.0);
        var urgency = 0.0;
        double Q(int choice) => choice == 0 ? 0 : sweep.Q[Entry(block, choice)];
        double Inverse(int a, int b) => a == 0 || b == 0 ? 0 : fit.Inverse(Entry(block, a), Entry(block, b));
        for (var choice = 0; choice <= problem.FirstInput[block + 1] - problem.FirstInput[block]; choice++)
        {
            if (choice == best)
            {
                continue;
            }

            // The log is that of the information still to be had, over the information in hand.
            var spread = Inverse(choice, choice) + Inverse(best, best) - (2 * Inverse(choice, best));
            var gap = Q(choice) - Q(best);
            var proof = gap * gap / (variance * spread);
            var doubt = proof > DecisiveProof * width * width
                ? 0
                : (2 * width * width * Math.Log(spread * flows[block].Squares * episodesAhead)) - proof;
            if (doubt > urgency)
            {
                rival = (choice, Dose / Math.Sqrt(spread));
                urgency = doubt;
            }
            else if (urgency == 0 && awaitsAudit[Entry(block, choice)])
            {
                rival = (choice, AuditDose * hiddenFlow);
            }
        }

        return rival;
    }

    /// <summary>A block's limit: its peak in this episode and in recent ones, and its sum of squares.</summary>
    private struct FlowHistory
    {
        public double Peak;
        public double UsualPeak;
        public double Squares;
    }
}
