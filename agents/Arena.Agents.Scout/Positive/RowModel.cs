namespace Arena.Agents.Scout;

/// <summary>
/// Learns how one entry of the next state follows from z. It alternates between fitting the row and
/// weighing the batch's steps by how much noise the fit finds in them.
/// </summary>
internal sealed class RowModel
{
    /// <summary>An error beyond three standard deviations, this squared, is weighed as if it were just that.</summary>
    private const double MaxSquaredError = 9;

    /// <summary>Any step may be a burst, so none counts for more than 50 times the others: one over this.</summary>
    private const double MinNoiseShare = 0.02;

    /// <summary>A step's share in its own prediction is below 1, but for rounding.</summary>
    private const double MaxLeverage = 0.999999;

    private readonly int state;
    private readonly Batch batch;
    private readonly Regressors listed;
    private readonly bool isRobust;
    private readonly double[] predictions;
    private readonly double[] inactiveVariances;
    private readonly double[] variances;

    public RowModel(int state, Shortlist shortlist, Batch batch, EntryPrior prior, ScoutOptions options)
    {
        this.state = state;
        this.batch = batch;
        isRobust = options.Has(Part.Weights);
        predictions = new double[batch.Capacity];
        variances = new double[batch.Capacity];
        inactiveVariances = new double[batch.Capacity];
        Noise = new(mayGrow: isRobust);
        Shortlist = shortlist;
        listed = batch.ListedFor(shortlist);
        Evidence = new(batch, Shortlist);
        Posterior = new(listed, Shortlist, Evidence, prior);
    }

    public RowNoise Noise { get; }

    public Shortlist Shortlist { get; }

    public RowEvidence Evidence { get; }

    public SparseFit Posterior { get; }

    /// <summary>Weighs and fits twice. The second time weighs the new steps with hindsight.</summary>
    public void Fit()
    {
        batch.Select(Shortlist);
        Predict();
        Weigh();
        Posterior.Fit();
        Predict();
        EstimateNoise();
        Weigh();
        Posterior.Fit();
    }

    /// <summary>Takes it that the plant changed by this share of the prior variance before the batch.</summary>
    public void AddProcessNoise(double change)
    {
        Evidence.AddProcessNoise(change, Posterior);
        batch.Select(Shortlist);
        Posterior.Fit();
    }

    /// <summary>
    /// Ends a batch, after which the plant is expected to change by this share of the prior variance.
    /// </summary>
    public void Absorb(double change)
    {
        Evidence.Absorb(Posterior);
        Noise.Absorb();
        if (change > 0)
        {
            Evidence.AddProcessNoise(change, Posterior);
        }
    }

    /// <summary>An active entry's entry of z at each step of the batch.</summary>
    public ReadOnlySpan<double> Values(ActiveCoefficient coefficient) =>
        batch.All.Entry(Shortlist.Entries[coefficient.Slot]);

    /// <summary>
    /// Writes what the active entries alone leave unexplained of some outputs, at each step of the batch.
    /// </summary>
    public void WriteErrors(ReadOnlySpan<double> outputs, Span<double> errors)
    {
        outputs.CopyTo(errors);
        foreach (var coefficient in Posterior.Active)
        {
            Vectors.Add(errors, -coefficient.Mean, Values(coefficient));
        }
    }

    /// <summary>An active entry keeps its slot, and so does one of the last batch, as the past rests on it.</summary>
    public bool IsReplaceable(int slot) => !Posterior.IsActive(slot) && Evidence.PastActive(slot) is null;

    /// <summary>Gives a slot to an entry, of which nothing is known until the next fit.</summary>
    public void Replace(int slot, int entry)
    {
        Shortlist.Replace(slot, entry);
        Evidence.Forget(slot);
        Posterior.Means[slot] = 0;
        Posterior.ResidualVariances[slot] = 0;
    }

    /// <summary>Predicts each step of the batch from all the other steps.</summary>
    private void Predict()
    {
        var count = batch.PaddedCount;
        var entries = listed.Width;
        Array.Clear(predictions);
        Array.Clear(inactiveVariances);
        var means = Posterior.Means.AsSpan(0, entries);
        var residualVariances = Posterior.ResidualVariances.AsSpan(0, entries);
        Vectors.AddRows(predictions.AsSpan(0, count), means, listed.ByEntry, batch.Capacity);
        Vectors.AddRows(inactiveVariances.AsSpan(0, count), residualVariances, listed.SquaresByEntry, batch.Capacity);
        Posterior.WriteVariances(variances.AsSpan(0, count));
        for (var step = 0; step < batch.Count; step++)
        {
            var leverage = double.MinNative(MaxLeverage, Evidence.Weights[step] * variances[step]);
            var growth = 1 / (1 - leverage);
            predictions[step] -= leverage * growth * (Evidence.Targets[step] - predictions[step]);
            variances[step] *= growth;
        }
    }

    private void EstimateNoise()
    {
        var states = batch.All.Entry(state);
        var outputs = batch.Outputs(state);
        for (var step = 0; step < batch.Count; step++)
        {
            var variance = Noise.Variance(states[step], batch.Sizes[step]) + variances[step];
            var error = outputs[step] - predictions[step];
            var squaredError = error * error / variance;
            if (isRobust && outputs[step] == 0)
            {
                var level = predictions[step] / Math.Sqrt(variance);
                squaredError = 1 + (level * Normal.TailMean(level));
            }

            var isCapped = isRobust && squaredError > MaxSquaredError;
            Noise.Add(states[step], variance, isCapped ? MaxSquaredError : squaredError);
        }

        Noise.Estimate();
    }

    private void Weigh()
    {
        var states = batch.All.Entry(state);
        var outputs = batch.Outputs(state);
        for (var step = 0; step < batch.Count; step++)
        {
            var noise = Noise.Variance(states[step], batch.Sizes[step]);
            var variance = noise + variances[step];
            var target = outputs[step];
            var error = target - predictions[step];
            if (isRobust && target == 0)
            {
                // An output of 0 may have been clipped. This step moves the prediction as that news would.
                var deviation = Math.Sqrt(variance);
                var level = predictions[step] / deviation;
                var shortfall = Normal.TailMean(level);
                noise += variance * Math.Max(0, (1 / (shortfall * (shortfall - level))) - 1);
                target = predictions[step] - (deviation / (shortfall - level));
                error = Math.Max(0, predictions[step]);
            }

            if (isRobust)
            {
                noise += MinNoiseShare * variances[step];
                noise += double.MaxNative(0, (error * error / MaxSquaredError) - variance - inactiveVariances[step]);
            }

            Evidence.Weights[step] = 1 / noise;
            Evidence.Targets[step] = target;
        }
    }
}
