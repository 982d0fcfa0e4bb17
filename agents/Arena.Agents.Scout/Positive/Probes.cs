namespace Arena.Agents.Scout;

/// <summary>
/// Diverts flow from a block's greedy choice to a rival, when what that would teach is worth more over the rest of the
/// run than it costs. Information is the square of the flow diverted, over the variance of the noise.
/// </summary>
internal sealed class Probes(
    PositiveProblem problem, PlantModel model, Planner planner, ScoutOptions options, RandomSource random)
{
    /// <summary>Until the next fit, a rival gets at most this many times the information that is in hand.</summary>
    private const double Budget = 2;

    /// <summary>The power by which a rival's expected improvement falls with its gap.</summary>
    private const double TailPower = 12;

    /// <summary>The amounts of information that are priced, as multiples of what is in hand.</summary>
    private static readonly double[] Multiples = [0.25, 1, 4, 16];

    private readonly bool hasBudget = options.Has(Part.ProbeBudget);
    private readonly int[] allBlocks = [.. Enumerable.Range(0, problem.StateCount)];
    private readonly double width = options.RelativeWidth;

    /// <summary>The information still to be bought on each choice of each block.</summary>
    private readonly double[][] orders =
        [.. problem.FirstInput.Zip(problem.FirstInput.Skip(1), (first, next) => new double[next - first + 1])];

    /// <summary>A step's yield is its limit over its noise. A probe waits for half of the usual yield.</summary>
    private readonly double[] leastYields = new double[problem.StateCount];

    /// <summary>
    /// By a rival's entry: the sums of p^2 V and p^2 V^2 over the rows, and of p^2 V under the prior.
    /// </summary>
    private readonly (double Variance, double Squares, double PriorVariance)[] gapVariances =
        new (double, double, double)[model.Layout.EntryCount];

    /// <summary>Decides what to probe until the next fit, given the steps that are expected to remain.</summary>
    public void Order(double stepsLeft)
    {
        if (!options.Has(Part.Probes))
        {
            return;
        }

        SumVariances();
        for (var block = 0; block < orders.Length; block++)
        {
            if (orders[block].Length > 1)
            {
                Order(block, stepsLeft);
            }
        }
    }

    public void Choose(ReadOnlySpan<double> state, Span<double> input)
    {
        input.Clear();
        var size = Vectors.Max(state);
        for (var block = 0; block < orders.Length; block++)
        {
            var limit = problem.Limits.Dot(block, state);
            var first = problem.FirstInput[block];
            var order = orders[block];
            var noise = model.Rows[block].Noise.Variance(state[block], size);
            var isGoodStep = limit > 0 && (!hasBudget || limit >= leastYields[block] * noise);
            if (isGoodStep && order.AsSpan().ContainsAnyExcept(0.0))
            {
                // Chance keeps the probes of different blocks from being collinear.
                var rival = random.Next(order.Length);
                if (order[rival] > 0)
                {
                    var wanted = Math.Sqrt(order[rival] * noise);
                    var amount = hasBudget ? Math.Min(wanted, limit) : limit;
                    order[rival] = amount < wanted ? Math.Max(0, order[rival] - (amount * amount / noise)) : 0;
                    limit -= amount;
                    if (rival > 0)
                    {
                        input[first + rival - 1] = amount;
                    }
                }
            }

            var best = planner.Gain[block];
            if (best > 0)
            {
                input[first + best - 1] = limit;
            }
        }
    }

    /// <summary>The mean of max(0, Z - level), for a Z that is normal near level 0 but has a heavier tail.</summary>
    private static double ExpectedImprovement(double level)
    {
        var atZero = Normal.TailMean(0) / 2;
        return atZero * Math.Pow(1 + (level / (2 * atZero * TailPower)), -TailPower);
    }

    private void Order(int block, double stepsLeft)
    {
        var batch = model.Batch;
        var limits = 0.0;
        var yields = 0.0;
        var available = 0.0;
        for (var step = 0; step < batch.Count; step++)
        {
            var state = batch.All.Step(step)[..problem.StateCount];
            var limit = problem.Limits.Dot(block, state);
            var noise = model.Rows[block].Noise.Variance(state[block], batch.Sizes[step]);
            var yield = limit / noise;
            limits += limit;
            yields += yield;
            available += yield * limit;
        }

        var order = orders[block];
        Array.Clear(order);
        if (yields == 0)
        {
            leastYields[block] = 0;
            return;
        }

        var usualYield = available / limits;
        var usualNoise = limits / yields;
        leastYields[block] = usualYield / 2;
        var meanLimit = limits / batch.Count;
        var best = planner.Gain[block];
        for (var choice = 0; choice < order.Length; choice++)
        {
            if (choice == best)
            {
                continue;
            }

            var (variance, squares, priorVariance) = gapVariances[model.Layout.Entry(block, choice)];
            var inHand = variance / squares;
            var drift = priorVariance * model.DriftRate;
            var gap = planner.Gap(block, choice);
            var life = Math.Min(stepsLeft, variance / drift);
            foreach (var multiple in Multiples)
            {
                var revision = width * Math.Sqrt(variance * multiple / (1 + multiple));
                var worth = life * meanLimit * revision * ExpectedImprovement(gap / revision);
                var information = multiple * inHand;
                var flow = Math.Max(Math.Sqrt(information * usualNoise), information / usualYield);
                if (worth > gap * flow)
                {
                    order[choice] = Budget * inHand;
                    break;
                }
            }
        }
    }

    /// <summary>Goes row by row, as a large plant's rows do not all fit in the processor's cache.</summary>
    private void SumVariances()
    {
        Array.Clear(gapVariances);
        var layout = model.Layout;
        for (var i = 0; i < problem.StateCount; i++)
        {
            var fit = model.Rows[i].Posterior;
            var weight = planner.P[i] * planner.P[i];
            foreach (var block in model.Rows[i].Shortlist.Blocks ?? allBlocks)
            {
                var best = layout.Entry(block, planner.Gain[block]);
                for (var choice = 0; choice < layout.ChoiceCount(block); choice++)
                {
                    var rival = layout.Entry(block, choice);
                    if (rival != best)
                    {
                        var inRow = fit.DifferenceVariance(rival, best);
                        gapVariances[rival].Variance += weight * inRow;
                        gapVariances[rival].Squares += weight * inRow * inRow;
                        gapVariances[rival].PriorVariance +=
                            weight * (fit.PriorVariance(rival) + fit.PriorVariance(best));
                    }
                }
            }
        }
    }
}
