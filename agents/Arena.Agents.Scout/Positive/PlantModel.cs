namespace Arena.Agents.Scout;

/// <summary>
/// The belief about the plant: a <see cref="RowModel"/> for each state, and the rate at which the plant drifts.
/// </summary>
internal sealed class PlantModel
{
    /// <summary>Changes are seen late and only in the choices in use, so the drift is taken to be faster.</summary>
    private const double DriftMargin = 3;

    /// <summary>
    /// Beyond so many states the margin falls: each block pays for its own probes, though one of them reveals a change.
    /// </summary>
    private const double SmallPlant = 3;

    /// <summary>Early in a run, the fit is renewed whenever the steps have grown by this share.</summary>
    private const double RefitGrowth = 0.1;

    /// <summary>After a change of this size, the fits are as frequent as at the start.</summary>
    private const double LargeChange = 0.25;

    private readonly ScoutOptions options;
    private readonly ChangeTest changeTest;
    private readonly Screening? screening;
    private readonly double driftFactor;

    /// <summary>The largest entry of the first state.</summary>
    private double unit;

    /// <summary>The steps since the start or a large change: now, and at the last fit.</summary>
    private long age;
    private long fittedAge;

    /// <summary>The change that was seen in the present batch, some of whose steps may have come before it.</summary>
    private double change;

    /// <summary>The sum of the changes' standard deviations, as changes may all go the same way.</summary>
    private double distance;

    public PlantModel(PositiveProblem problem, ScoutOptions options)
    {
        this.options = options;
        Layout = new(problem);
        var prior = new EntryPrior(problem, Layout, isSparse: problem.Structure is null && options.Has(Part.Sparsity));
        Batch = new(Layout);
        changeTest = new(Batch);
        Shortlist ListOf(int state) =>
            problem.Structure is { } structure ? new(state, structure, Layout, prior) : new(state, prior);
        RowModel RowOf(int state) => new(state, ListOf(state), Batch, prior, options);
        Rows = [.. Enumerable.Range(0, problem.StateCount).Select(RowOf)];
        screening = Shortlist.Length(prior) == Layout.EntryCount ? null : new(Rows, Batch, prior);
        driftFactor = options.Has(Part.Drift) ? DriftMargin * Math.Pow(Math.Min(1, SmallPlant / Rows.Length), 3) : 0;
    }

    public Layout Layout { get; }

    public Batch Batch { get; }

    public RowModel[] Rows { get; }

    public long Steps { get; private set; }

    /// <summary>How often the plant has been seen to change.</summary>
    public int Changes { get; private set; }

    /// <summary>The expected change in a step, as a share of the prior variance.</summary>
    public double DriftRate => driftFactor * distance * distance / Steps;

    /// <summary>Takes a step, and says whether the fit was renewed.</summary>
    public bool Learn(ReadOnlySpan<double> state, ReadOnlySpan<double> input, ReadOnlySpan<double> next)
    {
        if (Steps == 0)
        {
            unit = Vectors.Max(state) is > 0 and var largest ? largest : 1;
            Array.ForEach(Rows, row => row.Noise.Start(unit));
        }

        if (Batch.IsFull)
        {
            Array.ForEach(Rows, row => row.Absorb(change + (DriftRate * Batch.Count)));
            Batch.Clear();
            change = 0;
        }

        Batch.Add(state, input, options.Has(Part.Intercept) ? unit : 0, next);
        Steps++;
        age++;
        if (!Batch.IsFull && age < (1 + RefitGrowth) * fittedAge)
        {
            return false;
        }

        fittedAge = age;
        Fit();
        if (Batch.IsFull && Steps > Batch.Count && options.Has(Part.ChangePoints))
        {
            LookForChangePoint();
        }

        return true;
    }

    /// <summary>Writes the mean of [A B], by columns.</summary>
    public void WriteEstimate(Span<double> dynamics)
    {
        dynamics.Clear();
        foreach (var (state, row) in Rows.Index())
        {
            for (var slot = 0; slot < row.Shortlist.Entries.Length; slot++)
            {
                Layout.AddToEstimate(dynamics, state, row.Shortlist.Entries[slot], row.Posterior.Means[slot]);
            }
        }
    }

    private void Fit()
    {
        screening?.Renew(hasPast: age > Batch.Capacity);
        Array.ForEach(Rows, row => row.Fit());
    }

    private void LookForChangePoint()
    {
        change = changeTest.Measure(Rows);
        if (change >= LargeChange)
        {
            age = 0;
            fittedAge = 0;
        }

        if (change > 0)
        {
            Changes++;
            distance += Math.Sqrt(change);
            Array.ForEach(Rows, row => row.AddProcessNoise(change));
            Fit();
        }
    }
}
