namespace Arena.Agents.Scout;

/// <summary>
/// What the prior and all steps say of one row m of the model, as the log-density h'm - m'Gm / 2. A step of weight w
/// and output y adds w zz' to G and w zy to h. The present batch is added on demand, as its weights may still change.
/// </summary>
/// <remarks>
/// Of the past it keeps h, the diagonal of G and the members' rows. Two other entries are taken to have been related
/// only through the members. So time and memory grow with the length of z, and not with its square.
/// </remarks>
internal sealed class RowEvidence(Batch batch, EntryPrior prior)
{
    private readonly double[] pastDiagonal = [.. prior.Precisions];
    private readonly double[] pastVector = new double[batch.Stride];
    private readonly double[] products = new double[batch.Capacity];

    /// <summary>The members as of the last batch. Blurring leaves their covariances behind.</summary>
    public List<Member> Past { get; private set; } = [];

    /// <summary>w for each step of the batch: the inverse of its noise's variance.</summary>
    public double[] Weights { get; } = new double[batch.Capacity];

    /// <summary>y for each step of the batch.</summary>
    public double[] Targets { get; } = new double[batch.Capacity];

    public void WriteRow(int entry, Span<double> row)
    {
        row.Clear();
        if (PastMember(entry) is { } own)
        {
            Vectors.Add(row, 1, own.Row);
        }
        else
        {
            foreach (var member in Past)
            {
                Vectors.Add(row, member.Responses[entry], member.Row);
            }
        }

        row[entry] = pastDiagonal[entry];
        AddWeighted(row, batch.Entry(entry));
    }

    public void WriteVector(Span<double> vector)
    {
        pastVector.CopyTo(vector);
        AddWeighted(vector, Targets);
    }

    public void WriteDiagonal(Span<double> diagonal)
    {
        pastDiagonal.CopyTo(diagonal);
        Vectors.AddRows(diagonal, Weights.AsSpan(0, batch.Count), batch.Squares, batch.Stride);
    }

    /// <summary>Adds the present batch to the past, given its fit.</summary>
    public void Absorb(SparseFit fit)
    {
        Past = fit.Members.ConvertAll(member => member.Copy());
        WriteVector(pastVector);
        WriteDiagonal(pastDiagonal);
        Array.Clear(Weights);
    }

    /// <summary>Lets each entry take a random step after the past, of this share of its prior variance.</summary>
    public void Blur(double share, SparseFit fit)
    {
        Past.ForEach(member => BlurMember(member, share / prior.Precisions[member.Entry]));
        for (var entry = 0; entry < batch.EntryCount; entry++)
        {
            if (PastMember(entry) is null)
            {
                var doubt = fit.Doubts[entry];
                ScaleRegressor(entry, Math.Sqrt(doubt / (doubt + (share * fit.PriorVariance(entry)))));
            }
        }
    }

    private Member? PastMember(int entry)
    {
        foreach (var member in Past)
        {
            if (member.Entry == entry)
            {
                return member;
            }
        }

        return null;
    }

    /// <summary>A Kalman filter's step, in the form for precisions.</summary>
    private void BlurMember(Member blurred, double variance)
    {
        double[] pivot = [.. blurred.Row];
        var gain = variance / (1 + (variance * Math.Max(0, pivot[blurred.Entry])));
        Vectors.Add(pastVector, -gain * pastVector[blurred.Entry], pivot);
        foreach (var member in Past)
        {
            Vectors.Add(member.Row, -gain * pivot[member.Entry], pivot);
        }

        Vectors.Multiply(pivot, pivot, pivot);
        Vectors.Add(pastDiagonal, -gain, pivot);
    }

    /// <summary>
    /// Weakens what the past says of an entry, as if its part of each z had been smaller by a factor.
    /// </summary>
    private void ScaleRegressor(int entry, double factor)
    {
        foreach (var member in Past)
        {
            member.Row[entry] *= factor;
            member.Responses[entry] *= factor;
        }

        pastVector[entry] *= factor;
        pastDiagonal[entry] -= (1 - (factor * factor)) * (pastDiagonal[entry] - prior.Precisions[entry]);
    }

    /// <summary>Adds the batch's sum of w z times a factor to the target.</summary>
    private void AddWeighted(Span<double> target, ReadOnlySpan<double> factors)
    {
        Vectors.Multiply(products.AsSpan(0, batch.PaddedCount), Weights, factors);
        Vectors.AddRows(target, products.AsSpan(0, batch.Count), batch.Regressors, batch.Stride);
    }
}
