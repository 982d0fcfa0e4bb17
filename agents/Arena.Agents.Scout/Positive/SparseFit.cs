using System.Runtime.InteropServices;

namespace Arena.Agents.Scout;

/// <summary>
/// The posterior of one row of the model under the <see cref="EntryPrior"/>. The entries that are more likely than not
/// to differ from 0 are its active entries, and are fitted jointly by the sweep operator: Goodnight (1979), "A Tutorial
/// on the SWEEP Operator". Each of the others keeps its own small chance. Its arrays are by the shortlist's slots.
/// </summary>
internal sealed class SparseFit
{
    /// <summary>
    /// Bounds the work of a fit. The next fit carries on from the active entries that this one ends with.
    /// </summary>
    private const int MaxChanges = 12;

    /// <summary>Log-odds within this of each other are tied, as those of a state and its whole flow are.</summary>
    private const double Tie = 1e-6;

    private readonly Regressors listed;
    private readonly Shortlist shortlist;
    private readonly RowEvidence evidence;
    private readonly EntryPrior prior;

    /// <summary>So many of the first active entries are never dropped.</summary>
    private readonly int fixedCount;
    private readonly ActiveCoefficient?[] bySlot;
    private readonly bool[] isRelated;

    // By slot: the G and the h that are left for it once the active entries have explained what they can.
    private readonly double[] precisions;
    private readonly double[] scores;

    public SparseFit(Regressors listed, Shortlist shortlist, RowEvidence evidence, EntryPrior prior)
    {
        this.listed = listed;
        this.shortlist = shortlist;
        this.evidence = evidence;
        this.prior = prior;
        bySlot = new ActiveCoefficient?[listed.Width];
        isRelated = new bool[listed.Width];
        Vector = new double[listed.Stride];
        Diagonal = new double[listed.Stride];
        precisions = new double[listed.Stride];
        scores = new double[listed.Stride];
        Means = new double[listed.Stride];
        InactiveVariances = new double[listed.Stride];
        ResidualVariances = new double[listed.Stride];
        var slots = prior.IsSparse ? [listed.Width - 1, shortlist.OwnSlot] : Enumerable.Range(0, listed.Width);
        Active = [.. slots.Select(Activate)];
        fixedCount = Active.Count;
        Fit();
    }

    public List<ActiveCoefficient> Active { get; }

    /// <summary>The h of the last fit.</summary>
    public double[] Vector { get; }

    /// <summary>The diagonal of the last fit's G.</summary>
    public double[] Diagonal { get; }

    /// <summary>The posterior mean of each entry.</summary>
    public double[] Means { get; }

    /// <summary>The posterior variance of each entry that is inactive, and 0 for the active entries.</summary>
    public double[] InactiveVariances { get; }

    /// <summary>
    /// What each entry adds to a prediction's variance: its own, less the active entries' share in it.
    /// </summary>
    public double[] ResidualVariances { get; }

    /// <summary>The prior variance of an entry, allowing for the chance that one which is inactive is 0.</summary>
    public double PriorVariance(int entry)
    {
        var slot = shortlist.SlotOf(entry);
        var chance = ActiveIn(slot) is null ? prior.Chance(slot is not null && isRelated[slot.Value]) : 1;
        return chance / prior.Precisions[entry];
    }

    public bool IsActive(int slot) => bySlot[slot] is not null;

    /// <summary>How many standard errors from 0 an entry that is inactive seems to be.</summary>
    public double StandardScore(int slot) => scores[slot] / Math.Sqrt(Precision(slot));

    /// <summary>Adds and drops active entries while that makes the row more probable.</summary>
    public void Fit()
    {
        evidence.WriteVector(Vector);
        evidence.WriteDiagonal(Diagonal);
        Active.ForEach(coefficient => evidence.WriteRow(coefficient.Slot, coefficient.Row));
        SweepActive();
        var changes = 0;
        while (changes < MaxChanges && (TryAdd() || TryDrop()))
        {
            changes++;
        }

        Summarize();
    }

    /// <summary>The posterior variance of the difference between two entries of z. One with no slot is 0.</summary>
    public double DifferenceVariance(int firstEntry, int secondEntry)
    {
        var first = shortlist.SlotOf(firstEntry);
        var second = shortlist.SlotOf(secondEntry);
        if (ActiveIn(first) is not { } coefficient)
        {
            return ActiveIn(second) is null
                ? InactiveVarianceIn(first) + InactiveVarianceIn(second)
                : DifferenceVariance(secondEntry, firstEntry);
        }

        // The difference moves with each entry that is inactive, by the difference of their responses.
        Span<double> slopes = stackalloc double[listed.Stride];
        coefficient.Responses.CopyTo(slopes);
        var variance = coefficient.Variance;
        if (ActiveIn(second) is { } other)
        {
            Vectors.Add(slopes, -1, other.Responses);
            variance += other.Variance - (2 * coefficient.Responses[other.Slot]);
        }
        else if (second is { } slot)
        {
            slopes[slot] += 1;
        }

        Vectors.Multiply(slopes, slopes, slopes);
        return variance + Vectors.Dot(slopes, InactiveVariances);
    }

    /// <summary>Writes the variance that the active entries give the prediction of each step of the batch.</summary>
    public void WriteVariances(Span<double> variances)
    {
        variances.Clear();
        Span<double> sums = stackalloc double[variances.Length];
        foreach (var coefficient in Active)
        {
            sums.Clear();
            foreach (var other in Active)
            {
                Vectors.Add(sums, coefficient.Responses[other.Slot], listed.Entry(other.Slot));
            }

            Vectors.Multiply(sums, sums, listed.Entry(coefficient.Slot));
            Vectors.Add(variances, 1, sums);
        }
    }

    private ActiveCoefficient? ActiveIn(int? slot) => slot is null ? null : bySlot[slot.Value];

    private double InactiveVarianceIn(int? slot) => slot is null ? 0 : InactiveVariances[slot.Value];

    private ActiveCoefficient Activate(int slot) => new(slot, new double[listed.Stride], new double[listed.Stride]);

    private void SweepActive()
    {
        Array.Clear(bySlot);
        Array.Clear(isRelated);
        Diagonal.CopyTo(precisions, 0);
        Vector.CopyTo(scores, 0);
        for (var place = 0; place < Active.Count; place++)
        {
            Sweep(place);
        }
    }

    /// <summary>
    /// Fits an active entry together with those before it, and takes its share out of every entry's evidence.
    /// </summary>
    private void Sweep(int place)
    {
        var coefficient = Active[place];
        var slot = coefficient.Slot;
        var earlier = CollectionsMarshal.AsSpan(Active)[..place];
        bySlot[slot] = coefficient;
        foreach (var entry in prior.RelatedTo(shortlist.Entries[slot]))
        {
            if (shortlist.SlotOf(entry) is { } related)
            {
                isRelated[related] = true;
            }
        }

        Span<double> row = stackalloc double[listed.Stride];
        coefficient.Row.CopyTo(row);
        foreach (var other in earlier)
        {
            Vectors.Add(row, -coefficient.Row[other.Slot], other.Responses);
        }

        foreach (var other in earlier)
        {
            row[other.Slot] = -other.Responses[slot];
        }

        row[slot] = 1;
        coefficient.Mean = scores[slot] / Precision(slot);
        Array.Clear(coefficient.Responses);
        Vectors.Add(coefficient.Responses, 1 / Precision(slot), row);
        foreach (var other in earlier)
        {
            var response = other.Responses[slot];
            other.Responses[slot] = 0;
            other.Mean -= response * coefficient.Mean;
            Vectors.Add(other.Responses, -response, coefficient.Responses);
        }

        Vectors.Add(scores, -coefficient.Mean, row);
        Vectors.Multiply(row, row, coefficient.Responses);
        Vectors.Add(precisions, -1, row);
    }

    private bool TryAdd()
    {
        var best = -1;
        var bestLogOdds = 0.0;
        for (var slot = 0; slot < bySlot.Length; slot++)
        {
            // An entry within one standard error of 0 is no candidate, which spares its odds.
            var isCandidate = scores[slot] * scores[slot] > Precision(slot) && bySlot[slot] is null;
            var logOdds = isCandidate ? LogOdds(slot, Precision(slot), scores[slot]) : 0;
            if (logOdds > bestLogOdds + Tie)
            {
                best = slot;
                bestLogOdds = logOdds;
            }
        }

        if (best >= 0)
        {
            Active.Add(Activate(best));
            evidence.WriteRow(best, Active[^1].Row);
            Sweep(Active.Count - 1);
        }

        return best >= 0;
    }

    private bool TryDrop()
    {
        ActiveCoefficient? worst = null;
        var worstLogOdds = 0.0;
        foreach (var coefficient in CollectionsMarshal.AsSpan(Active)[fixedCount..])
        {
            var precision = 1 / coefficient.Variance;
            var logOdds = LogOdds(coefficient.Slot, precision, precision * coefficient.Mean);
            if (logOdds < worstLogOdds - Tie)
            {
                worst = coefficient;
                worstLogOdds = logOdds;
            }
        }

        if (worst is not null)
        {
            Active.Remove(worst);
            SweepActive();
        }

        return worst is not null;
    }

    /// <summary>
    /// Writes the means and the variances. The active entries make room for the small means of the others.
    /// </summary>
    private void Summarize()
    {
        for (var slot = 0; slot < bySlot.Length; slot++)
        {
            var precision = Precision(slot);
            var entry = shortlist.Entries[slot];
            var odds = bySlot[slot] is null ? prior.Odds(entry, isRelated[slot], precision, scores[slot]) : 0;
            var chance = 1 - (1 / (1 + odds));
            var mean = (isRelated[slot] ? scores[slot] : double.MaxNative(0, scores[slot])) / precision;
            var fromSteps = Diagonal[slot] - shortlist.Precisions[slot];
            var unexplained = fromSteps > 0 ? Math.Min(1, (precision - shortlist.Precisions[slot]) / fromSteps) : 1;
            Means[slot] = chance * mean;
            InactiveVariances[slot] = chance * ((1 / precision) + ((1 - chance) * mean * mean));
            ResidualVariances[slot] = unexplained * InactiveVariances[slot];
        }

        var means = Active.ConvertAll(coefficient => coefficient.Mean - Vectors.Dot(coefficient.Responses, Means));
        for (var place = 0; place < means.Count; place++)
        {
            Means[Active[place].Slot] = means[place];
        }
    }

    private double LogOdds(int slot, double precision, double score) =>
        prior.LogOdds(shortlist.Entries[slot], isRelated[slot], precision, score);

    /// <summary>No entry is taken to be less known than at first.</summary>
    private double Precision(int slot) => double.MaxNative(precisions[slot], shortlist.Precisions[slot]);
}
