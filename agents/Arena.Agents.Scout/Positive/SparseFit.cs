using System.Runtime.InteropServices;

namespace Arena.Agents.Scout;

/// <summary>
/// The posterior of one row of the model under the <see cref="EntryPrior"/>. The entries that are more likely than not
/// to differ from 0 are its members, and are fitted jointly by the sweep operator: Goodnight (1979), "A Tutorial on the
/// SWEEP Operator". Each of the others keeps its own small chance.
/// </summary>
internal sealed class SparseFit
{
    /// <summary>Bounds the work of a fit. The next fit carries on from the members that this one ends with.</summary>
    private const int MaxChanges = 12;

    /// <summary>Log-odds within this of each other are tied, as those of a state and its whole flow are.</summary>
    private const double Tie = 1e-6;

    private readonly Batch batch;
    private readonly RowEvidence evidence;
    private readonly EntryPrior prior;

    /// <summary>So many of the first members are never dropped.</summary>
    private readonly int fixedCount;
    private readonly Member?[] byEntry;
    private readonly bool[] isRelated;
    private readonly double[] diagonal;

    // By entry: the G and the h that are left for it once the members have explained what they can.
    private readonly double[] precisions;
    private readonly double[] scores;

    public SparseFit(int state, Batch batch, RowEvidence evidence, EntryPrior prior)
    {
        this.batch = batch;
        this.evidence = evidence;
        this.prior = prior;
        byEntry = new Member?[batch.EntryCount];
        isRelated = new bool[batch.EntryCount];
        diagonal = new double[batch.Stride];
        precisions = new double[batch.Stride];
        scores = new double[batch.Stride];
        Means = new double[batch.Stride];
        Doubts = new double[batch.Stride];
        OpenDoubts = new double[batch.Stride];
        var entries = prior.IsSparse ? [batch.EntryCount - 1, state] : Enumerable.Range(0, batch.EntryCount);
        Members = [.. entries.Select(NewMember)];
        fixedCount = Members.Count;
        Fit();
    }

    public List<Member> Members { get; }

    /// <summary>The posterior mean of each entry.</summary>
    public double[] Means { get; }

    /// <summary>The posterior variance of each entry that is no member, and 0 for the members.</summary>
    public double[] Doubts { get; }

    /// <summary>What each entry adds to a prediction's variance: its doubt, less the members' share in it.</summary>
    public double[] OpenDoubts { get; }

    /// <summary>The prior variance of an entry, allowing for the chance that one which is no member is 0.</summary>
    public double PriorVariance(int entry) =>
        (byEntry[entry] is null ? prior.Chance(isRelated[entry]) : 1) / prior.Precisions[entry];

    /// <summary>Adds and drops members while that makes the row more probable.</summary>
    public void Fit()
    {
        evidence.WriteDiagonal(diagonal);
        Members.ForEach(member => evidence.WriteRow(member.Entry, member.Row));
        SweepMembers();
        var changes = 0;
        while (changes < MaxChanges && (TryAdd() || TryDrop()))
        {
            changes++;
        }

        Summarize();
    }

    /// <summary>The posterior variance of the difference between two entries.</summary>
    public double DifferenceVariance(int first, int second)
    {
        if (byEntry[first] is not { } member)
        {
            return byEntry[second] is null ? Doubts[first] + Doubts[second] : DifferenceVariance(second, first);
        }

        // The difference moves with each entry that is no member, by the difference of their responses.
        Span<double> slopes = stackalloc double[batch.Stride];
        member.Responses.CopyTo(slopes);
        var variance = member.Variance;
        if (byEntry[second] is { } other)
        {
            Vectors.Add(slopes, -1, other.Responses);
            variance += other.Variance - (2 * member.Responses[second]);
        }
        else
        {
            slopes[second] += 1;
        }

        Vectors.Multiply(slopes, slopes, slopes);
        return variance + Vectors.Dot(slopes, Doubts);
    }

    /// <summary>Writes the variance that the members give the prediction of each step of the batch.</summary>
    public void WriteVariances(Span<double> variances)
    {
        variances.Clear();
        Span<double> sums = stackalloc double[variances.Length];
        foreach (var member in Members)
        {
            sums.Clear();
            foreach (var other in Members)
            {
                Vectors.Add(sums, member.Responses[other.Entry], batch.Entry(other.Entry));
            }

            Vectors.Multiply(sums, sums, batch.Entry(member.Entry));
            Vectors.Add(variances, 1, sums);
        }
    }

    private Member NewMember(int entry) => new(entry, new double[batch.Stride], new double[batch.Stride]);

    private void SweepMembers()
    {
        Array.Clear(byEntry);
        Array.Clear(isRelated);
        diagonal.CopyTo(precisions, 0);
        evidence.WriteVector(scores);
        for (var place = 0; place < Members.Count; place++)
        {
            Sweep(place);
        }
    }

    /// <summary>
    /// Fits a member together with those before it, and takes its share out of every entry's evidence.
    /// </summary>
    private void Sweep(int place)
    {
        var member = Members[place];
        var entry = member.Entry;
        var earlier = CollectionsMarshal.AsSpan(Members)[..place];
        byEntry[entry] = member;
        prior.MarkRelated(entry, isRelated);

        Span<double> row = stackalloc double[batch.Stride];
        member.Row.CopyTo(row);
        foreach (var other in earlier)
        {
            Vectors.Add(row, -member.Row[other.Entry], other.Responses);
        }

        foreach (var other in earlier)
        {
            row[other.Entry] = -other.Responses[entry];
        }

        row[entry] = 1;
        member.Mean = scores[entry] / Precision(entry);
        Array.Clear(member.Responses);
        Vectors.Add(member.Responses, 1 / Precision(entry), row);
        foreach (var other in earlier)
        {
            var response = other.Responses[entry];
            other.Responses[entry] = 0;
            other.Mean -= response * member.Mean;
            Vectors.Add(other.Responses, -response, member.Responses);
        }

        Vectors.Add(scores, -member.Mean, row);
        Vectors.Multiply(row, row, member.Responses);
        Vectors.Add(precisions, -1, row);
    }

    private bool TryAdd()
    {
        var best = -1;
        var bestLogOdds = 0.0;
        for (var entry = 0; entry < byEntry.Length; entry++)
        {
            // An entry within one standard error of 0 is no candidate, which spares its odds.
            var isCandidate = scores[entry] * scores[entry] > Precision(entry) && byEntry[entry] is null;
            var logOdds = isCandidate ? prior.LogOdds(entry, isRelated[entry], Precision(entry), scores[entry]) : 0;
            if (logOdds > bestLogOdds + Tie)
            {
                best = entry;
                bestLogOdds = logOdds;
            }
        }

        if (best >= 0)
        {
            Members.Add(NewMember(best));
            evidence.WriteRow(best, Members[^1].Row);
            Sweep(Members.Count - 1);
        }

        return best >= 0;
    }

    private bool TryDrop()
    {
        Member? worst = null;
        var worstLogOdds = 0.0;
        foreach (var member in CollectionsMarshal.AsSpan(Members)[fixedCount..])
        {
            var precision = 1 / member.Variance;
            var logOdds = prior.LogOdds(member.Entry, isRelated[member.Entry], precision, precision * member.Mean);
            if (logOdds < worstLogOdds - Tie)
            {
                worst = member;
                worstLogOdds = logOdds;
            }
        }

        if (worst is not null)
        {
            Members.Remove(worst);
            SweepMembers();
        }

        return worst is not null;
    }

    /// <summary>Writes the means and the doubts. The members make room for the small means of the others.</summary>
    private void Summarize()
    {
        for (var entry = 0; entry < byEntry.Length; entry++)
        {
            var precision = Precision(entry);
            var odds = byEntry[entry] is null ? prior.Odds(entry, isRelated[entry], precision, scores[entry]) : 0;
            var chance = 1 - (1 / (1 + odds));
            var mean = (isRelated[entry] ? scores[entry] : double.MaxNative(0, scores[entry])) / precision;
            var fromSteps = diagonal[entry] - prior.Precisions[entry];
            var unexplained = fromSteps > 0 ? Math.Min(1, (precision - prior.Precisions[entry]) / fromSteps) : 1;
            Means[entry] = chance * mean;
            Doubts[entry] = chance * ((1 / precision) + ((1 - chance) * mean * mean));
            OpenDoubts[entry] = unexplained * Doubts[entry];
        }

        var means = Members.ConvertAll(member => member.Mean - Vectors.Dot(member.Responses, Means));
        for (var place = 0; place < means.Count; place++)
        {
            Means[Members[place].Entry] = means[place];
        }
    }

    /// <summary>No entry is taken to be less known than at first.</summary>
    private double Precision(int entry) => double.MaxNative(precisions[entry], prior.Precisions[entry]);
}
