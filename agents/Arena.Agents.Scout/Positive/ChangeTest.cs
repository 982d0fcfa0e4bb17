namespace Arena.Agents.Scout;

/// <summary>
/// Asks how far the plant has changed between the past and the present batch. A change is a random step of each active
/// entry of each row, and its size is the variance of that step as a share of the prior's.
/// </summary>
internal sealed class ChangeTest(Batch batch)
{
    /// <summary>The log-likelihood that a change must gain. Chance gives as much in few of a run's batches.</summary>
    private const double MinGain = 6;

    /// <summary>The sizes that are tried: 1, a quarter, and so on down to a standard deviation of 0.001.</summary>
    private static readonly double[] Sizes = [.. Enumerable.Range(0, 9).Select(power => Math.Pow(0.25, power))];

    private readonly double[] gains = new double[Sizes.Length];
    private readonly double[] errors = new double[batch.Capacity];

    /// <summary>The most likely size of the change, or 0 if the evidence for any is weak.</summary>
    public double Measure(RowModel[] rows)
    {
        Array.Clear(gains);
        foreach (var row in rows)
        {
            AddGains(row);
        }

        var best = gains.Max();
        return best > MinGain ? Sizes[Array.IndexOf(gains, best)] : 0;
    }

    /// <summary>Eliminates the first unknowns of a system that is bordered by its right side.</summary>
    /// <returns>The log of their Gaussian integral, up to a constant.</returns>
    private static double Integrate(Span<double> system, int size, int count)
    {
        var width = size + 1;
        var logIntegral = 0.0;
        for (var k = 0; k < count; k++)
        {
            var pivotRow = system.Slice(k * width, width);
            var pivot = pivotRow[k];
            logIntegral += ((pivotRow[size] * pivotRow[size] / pivot) - Math.Log(pivot)) / 2;
            for (var i = k + 1; i < size; i++)
            {
                var ratio = pivotRow[i] / pivot;
                var row = system.Slice(i * width, width);
                for (var j = i; j < width; j++)
                {
                    row[j] -= ratio * pivotRow[j];
                }
            }
        }

        return logIntegral;
    }

    /// <summary>
    /// The unknowns are the active entries' errors in the past, and the step. With the first integrated out, what is
    /// left is the likelihood of the step, which is then integrated against each size. Active entries that the batch
    /// has added count too, or else their effect would pass for a change of the others.
    /// </summary>
    private void AddGains(RowModel row)
    {
        var active = row.Posterior.Active;
        var count = active.Count;
        var width = (2 * count) + 1;
        var whole = new double[2 * count * width];
        Span<double> weighted = stackalloc double[batch.Count];
        row.WriteErrors(row.Evidence.Targets, errors);
        for (var a = 0; a < count; a++)
        {
            var upper = whole.AsSpan(a * width, width);
            var lower = whole.AsSpan((count + a) * width, width);
            Vectors.Multiply(weighted, row.Evidence.Weights, row.Values(active[a]));
            for (var b = 0; b < count; b++)
            {
                upper[b] = active[a].Row[active[b].Slot];
                upper[count + b] = Vectors.Dot(weighted, row.Values(active[b]));
                lower[count + b] = upper[count + b];
            }

            lower[^1] = Vectors.Dot(weighted, errors);
        }

        Integrate(whole, 2 * count, count);
        var step = new double[count * (count + 1)];
        for (var k = 0; k < Sizes.Length; k++)
        {
            for (var a = 0; a < count; a++)
            {
                var precision = row.Shortlist.Precisions[active[a].Slot] / Sizes[k];
                whole.AsSpan(((count + a) * width) + count, count + 1).CopyTo(step.AsSpan(a * (count + 1)));
                step[(a * (count + 1)) + a] += precision;
                gains[k] += Math.Log(precision) / 2;
            }

            gains[k] += Integrate(step, count, count);
        }
    }
}
