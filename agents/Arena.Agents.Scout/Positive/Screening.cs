namespace Arena.Agents.Scout;

/// <summary>
/// Renews the rows' shortlists. An entry earns a slot by how well it explains the errors that a row's active entries
/// leave in the batch: Fan and Lv (2008), "Sure independence screening for ultrahigh dimensional feature space".
/// </summary>
internal sealed class Screening(RowModel[] rows, Batch batch, EntryPrior prior)
{
    private readonly double relatedMerit = Math.Log(prior.Chance(isRelated: true) / prior.Chance(isRelated: false));

    /// <summary>For each row and entry, the weighted sum of z times the row's errors.</summary>
    private readonly double[][] scores = Array.ConvertAll(rows, _ => new double[batch.All.Stride]);
    private readonly double[] errors = new double[batch.Capacity];
    private readonly bool[] isRelated = new bool[batch.All.Width];
    private readonly PriorityQueue<int, double> weakestSlots = new();

    /// <param name="hasPast">
    /// Whether earlier batches still count. An entry that leaves takes their evidence with it, and would be probed
    /// again if it came back. So a newcomer must then be better by as much as the prior holds against it.
    /// </param>
    public void Renew(bool hasPast)
    {
        for (var state = 0; state < rows.Length; state++)
        {
            WriteWeightedErrors(state);
            Array.Clear(scores[state]);
            Vectors.AddRows(scores[state], errors.AsSpan(0, batch.Count), batch.All.ByStep, batch.All.Stride);
        }

        StandardizeScores();
        var margin = hasPast ? -Math.Log(prior.Chance(isRelated: false)) : 0;
        for (var state = 0; state < rows.Length; state++)
        {
            ReplaceWeakest(rows[state], scores[state], margin);
        }
    }

    /// <summary>Writes each step's error over its noise's variance, scaled so that all rows count alike.</summary>
    private void WriteWeightedErrors(int state)
    {
        var row = rows[state];
        var outputs = batch.Outputs(state);
        var values = batch.All.Entry(state);
        row.WriteErrors(outputs, errors);
        var squares = 0.0;
        for (var step = 0; step < batch.Count; step++)
        {
            // An output of 0 may have been clipped, and so agrees with any prediction below 0.
            var error = outputs[step] == 0 ? Math.Min(0, errors[step]) : errors[step];
            errors[step] = error / row.Noise.Variance(values[step], batch.Sizes[step]);
            squares += errors[step] * errors[step];
        }

        var scale = squares > 0 ? 1 / Math.Sqrt(squares) : 0;
        for (var step = 0; step < batch.Count; step++)
        {
            errors[step] *= scale;
        }
    }

    /// <summary>An entry is 0 in most rows, so its scores' spread over the rows is their standard error.</summary>
    private void StandardizeScores()
    {
        var squares = new double[batch.All.Stride];
        var products = new double[batch.All.Stride];
        foreach (var score in scores)
        {
            Vectors.Multiply(products, score, score);
            Vectors.Add(squares, 1, products);
        }

        var scales = Array.ConvertAll(squares, sum => sum > 0 ? Math.Sqrt(rows.Length / sum) : 0);
        Array.ForEach(scores, score => Vectors.Multiply(score, score, scales));
    }

    private void ReplaceWeakest(RowModel row, double[] score, double margin)
    {
        var entries = row.Shortlist.Entries;
        Array.Clear(isRelated);
        foreach (var coefficient in row.Posterior.Active)
        {
            foreach (var entry in prior.RelatedTo(entries[coefficient.Slot]))
            {
                isRelated[entry] = true;
            }
        }

        weakestSlots.Clear();
        for (var slot = 0; slot < entries.Length; slot++)
        {
            if (row.IsReplaceable(slot))
            {
                var inBatch = Merit(entries[slot], score[entries[slot]]);
                var atLastFit = Merit(entries[slot], row.Posterior.StandardScore(slot));
                weakestSlots.Enqueue(slot, Math.Max(inBatch, atLastFit));
            }
        }

        for (var entry = 0; entry < isRelated.Length && weakestSlots.TryPeek(out var slot, out var least); entry++)
        {
            var merit = Merit(entry, score[entry]);
            if (merit > least + margin && row.Shortlist.SlotOf(entry) is null)
            {
                weakestSlots.DequeueEnqueue(slot, merit);
                row.Replace(slot, entry);
            }
        }
    }

    /// <summary>The leading terms of the log-odds that an entry is not 0, given its score in standard errors.</summary>
    private double Merit(int entry, double score) =>
        isRelated[entry] ? relatedMerit + (score * score / 2) : double.MaxNative(0, score) * score / 2;
}
