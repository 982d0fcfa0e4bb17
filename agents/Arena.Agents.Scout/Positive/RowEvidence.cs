namespace Arena.Agents.Scout;

/// <summary>
/// What the prior and all steps say of one row m of the model, as the log-density h'm - m'Gm / 2. A step of weight w
/// and output y adds w zz' to G and w zy to h. The present batch is added on demand, as its weights may still change.
/// </summary>
/// <remarks>
/// Of the past it keeps h, the diagonal of G and the active entries' rows. Two other entries are taken to have been
/// related only through the active entries. So time and memory grow with the shortlist's length, and not with its
/// square.
/// </remarks>
internal sealed class RowEvidence(Batch batch, Shortlist shortlist)
{
    private readonly Regressors listed = batch.ListedFor(shortlist);
    private readonly double[] pastDiagonal = [.. shortlist.Precisions];
    private readonly double[] pastVector = new double[shortlist.Precisions.Length];
    private readonly double[] products = new double[batch.Capacity];

    /// <summary>The active entries as of the last batch. Process noise leaves their covariances behind.</summary>
    private List<ActiveCoefficient> past = [];

    /// <summary>w for each step of the batch: the inverse of its noise's variance.</summary>
    public double[] Weights { get; } = new double[batch.Capacity];

    /// <summary>y for each step of the batch.</summary>
    public double[] Targets { get; } = new double[batch.Capacity];

    public void WriteRow(int slot, Span<double> row)
    {
        row.Clear();
        if (PastActive(slot) is { } own)
        {
            Vectors.Add(row, 1, own.Row);
        }
        else
        {
            foreach (var coefficient in past)
            {
                Vectors.Add(row, coefficient.Responses[slot], coefficient.Row);
            }
        }

        row[slot] = pastDiagonal[slot];
        AddWeighted(row, listed.Entry(slot));
    }

    public void WriteVector(Span<double> vector)
    {
        pastVector.CopyTo(vector);
        AddWeighted(vector, Targets);
    }

    public void WriteDiagonal(Span<double> diagonal)
    {
        pastDiagonal.CopyTo(diagonal);
        Vectors.AddRows(diagonal, Weights.AsSpan(0, batch.Count), listed.SquaresByStep, listed.Stride);
    }

    /// <summary>Adds the present batch to the past, given its fit.</summary>
    public void Absorb(SparseFit fit)
    {
        past = fit.Active.ConvertAll(coefficient => coefficient.Copy());
        fit.Vector.CopyTo(pastVector, 0);
        fit.Diagonal.CopyTo(pastDiagonal, 0);
        Array.Clear(Weights);
    }

    /// <summary>Lets each entry take a random step after the past, of this share of its prior variance.</summary>
    public void AddProcessNoise(double share, SparseFit fit)
    {
        past.ForEach(coefficient => AddProcessNoise(coefficient, share / shortlist.Precisions[coefficient.Slot]));
        for (var slot = 0; slot < listed.Width; slot++)
        {
            if (PastActive(slot) is null)
            {
                var variance = fit.InactiveVariances[slot];
                var step = share * fit.PriorVariance(shortlist.Entries[slot]);
                ScaleRegressor(slot, Math.Sqrt(variance / (variance + step)));
            }
        }
    }

    /// <summary>Leaves a slot that is inactive with only the prior of the entry that it now has.</summary>
    public void Forget(int slot)
    {
        ScaleRegressor(slot, 0);
        pastDiagonal[slot] = shortlist.Precisions[slot];
    }

    public ActiveCoefficient? PastActive(int slot)
    {
        foreach (var coefficient in past)
        {
            if (coefficient.Slot == slot)
            {
                return coefficient;
            }
        }

        return null;
    }

    /// <summary>A Kalman filter's step, in the form for precisions.</summary>
    private void AddProcessNoise(ActiveCoefficient noisy, double variance)
    {
        double[] pivot = [.. noisy.Row];
        var gain = variance / (1 + (variance * Math.Max(0, pivot[noisy.Slot])));
        Vectors.Add(pastVector, -gain * pastVector[noisy.Slot], pivot);
        foreach (var coefficient in past)
        {
            Vectors.Add(coefficient.Row, -gain * pivot[coefficient.Slot], pivot);
        }

        Vectors.Multiply(pivot, pivot, pivot);
        Vectors.Add(pastDiagonal, -gain, pivot);
    }

    /// <summary>
    /// Weakens what the past says of an entry, as if its part of each z had been smaller by a factor.
    /// </summary>
    private void ScaleRegressor(int slot, double factor)
    {
        foreach (var coefficient in past)
        {
            coefficient.Row[slot] *= factor;
            coefficient.Responses[slot] *= factor;
        }

        pastVector[slot] *= factor;
        pastDiagonal[slot] -= (1 - (factor * factor)) * (pastDiagonal[slot] - shortlist.Precisions[slot]);
    }

    /// <summary>Adds the batch's sum of w z times a factor to the target.</summary>
    private void AddWeighted(Span<double> target, ReadOnlySpan<double> factors)
    {
        Vectors.Multiply(products.AsSpan(0, batch.PaddedCount), Weights, factors);
        Vectors.AddRows(target, products.AsSpan(0, batch.Count), listed.ByStep, listed.Stride);
    }
}
