namespace Arena.Agents.Scout;

/// <summary>
/// The belief about the plant: a <see cref="RowModel"/> for each state, and the rate at which the plant drifts.
/// </summary>
internal sealed class PlantModel : IPlantModel
{
    /// <summary>Moves are seen late and only in the choices in use, so the drift is taken to be faster.</summary>
    public const double DriftMargin = 3;

    /// <summary>A batch has at least this many steps, enough to tell a burst from the rest.</summary>
    private const int LeastBatch = 32;

    /// <summary>A batch has at least this many steps for each entry of a row, which pays for its fit.</summary>
    private const int StepsPerEntry = 2;

    /// <summary>Early in a run, the fit is renewed whenever the steps have grown by this share.</summary>
    public const double RefitGrowth = 0.1;

    private readonly RowModel[] rows;
    private readonly ChangeTest? changeTest;
    private readonly double unit;
    private readonly bool hasIntercept;
    private readonly bool expectsDrift;
    private long steps;
    private long fittedSteps;

    /// <summary>The sum of the moves' standard deviations, as moves may all go the same way.</summary>
    private double distance;

    public PlantModel(PositiveProblem problem, ScoutOptions options, double unit)
    {
        this.unit = unit;
        Layout = new(problem);
        Batch = new(Layout, Math.Max(LeastBatch, StepsPerEntry * Layout.EntryCount));
        var prior = new EntryPrior(problem, Layout, options.Has(Part.Sparsity));
        changeTest = options.Has(Part.Alarm) ? new(prior) : null;
        rows = new RowModel[problem.StateCount];
        for (var state = 0; state < rows.Length; state++)
        {
            rows[state] = new(state, Batch, prior, unit, options);
        }

        hasIntercept = options.Has(Part.Intercept);
        expectsDrift = options.Has(Part.Audits);
    }

    public Layout Layout { get; }

    public Batch Batch { get; }

    public int Changes { get; private set; }

    /// <summary>The expected move in a step, as a share of the prior variance.</summary>
    private double DriftRate => expectsDrift && steps > 0 ? DriftMargin * distance * distance / steps : 0;

    public ReadOnlySpan<double> Means(int row) => rows[row].Posterior.Means;

    public double Noise(int row, double state, double size) => rows[row].Noise.Variance(state, size);

    public double DifferenceVariance(int row, int first, int second)
    {
        var fit = rows[row].Posterior;
        return fit.Covariance(first, first) + fit.Covariance(second, second) - (2 * fit.Covariance(first, second));
    }

    public double Drift(ReadOnlySpan<double> p, int first, int second)
    {
        var priorVariance = 0.0;
        for (var i = 0; i < rows.Length; i++)
        {
            var fit = rows[i].Posterior;
            priorVariance += p[i] * p[i] * (fit.PriorVariance(first) + fit.PriorVariance(second));
        }

        return priorVariance * DriftRate;
    }

    public bool Learn(ReadOnlySpan<double> state, ReadOnlySpan<double> input, ReadOnlySpan<double> next)
    {
        if (Batch.Count == Batch.Capacity)
        {
            StartBatch();
        }

        Batch.Add(state, input, hasIntercept ? unit : 0, next);
        steps++;
        var isFull = Batch.Count == Batch.Capacity;
        if (!isFull && steps < (1 + RefitGrowth) * fittedSteps)
        {
            return false;
        }

        fittedSteps = steps;
        Fit();
        var move = isFull && steps > Batch.Count ? changeTest?.Measure(rows) ?? 0 : 0;
        if (move > 0)
        {
            Changes++;
            distance += Math.Sqrt(move);
            Blur(move);
            Fit();
        }

        return true;
    }

    private void StartBatch()
    {
        foreach (var row in rows)
        {
            row.Absorb();
        }

        if (DriftRate > 0)
        {
            Blur(DriftRate * Batch.Count);
        }

        Batch.Clear();
    }

    private void Fit()
    {
        foreach (var row in rows)
        {
            row.Fit();
        }
    }

    private void Blur(double share)
    {
        foreach (var row in rows)
        {
            row.Blur(share);
        }
    }
}
