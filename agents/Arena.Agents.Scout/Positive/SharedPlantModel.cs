namespace Arena.Agents.Scout;

/// <summary>
/// The belief about a large plant. Its rows are as sparse as a <see cref="PlantModel"/>'s, but share one sum of zz', so
/// time and memory are quadratic in the length of z. A row therefore cannot weigh or blur the steps in its own way.
/// </summary>
internal sealed class SharedPlantModel : IPlantModel
{
    /// <summary>A batch has this many steps: enough to show the usual flows, and small beside the sum of zz'.</summary>
    private const int BatchSteps = 128;

    /// <summary>The fit is renewed at least this often, in steps, which bounds how long a move goes unseen.</summary>
    private const int MostUnfittedSteps = 4 * BatchSteps;

    /// <summary>A move raises the squared errors of a step this many times above the most that was seen.</summary>
    private const double LeastJump = 2;

    private readonly SharedEvidence evidence;
    private readonly SparseFit fit;
    private readonly SharedRow[] rows;
    private readonly double constant;
    private readonly bool hasAlarm;
    private readonly bool expectsDrift;
    private long steps;

    /// <summary>The steps since the start or the last move.</summary>
    private long age;

    private long fittedAge;
    private int absorbed;

    /// <summary>The sum of all rows' squared errors at the last fit, faded as the evidence is.</summary>
    private double fittedErrors;

    /// <summary>The most squared errors that a step has added, as a mean from one fit to the next.</summary>
    private double? mostErrors;

    public SharedPlantModel(PositiveProblem problem, ScoutOptions options, double unit)
    {
        Layout = new(problem);
        Batch = new(Layout, BatchSteps);
        evidence = new(Batch, problem.StateCount);
        fit = new(state: 0, Batch, evidence, new(problem, Layout, isSparse: true));
        rows = [.. Enumerable.Range(0, problem.StateCount).Select(state => new SharedRow(state, Layout, unit))];
        constant = options.Has(Part.Intercept) ? unit : 0;
        hasAlarm = options.Has(Part.Alarm);
        expectsDrift = options.Has(Part.Audits);
    }

    public Layout Layout { get; }

    public Batch Batch { get; }

    public int Changes { get; private set; }

    public ReadOnlySpan<double> Means(int row) => rows[row].Means;

    public double Noise(int row, double state, double size) => rows[row].Noise;

    public double DifferenceVariance(int row, int first, int second) => rows[row].DifferenceVariance(first, second);

    public double Drift(ReadOnlySpan<double> p, int first, int second) => 0;

    public bool Learn(ReadOnlySpan<double> state, ReadOnlySpan<double> input, ReadOnlySpan<double> next)
    {
        if (Batch.Count == Batch.Capacity)
        {
            Absorb();
            Batch.Clear();
            absorbed = 0;
        }

        Batch.Add(state, input, constant, next);
        steps++;
        age++;
        if (age - fittedAge < Math.Min(MostUnfittedSteps, PlantModel.RefitGrowth * fittedAge))
        {
            return false;
        }

        var newSteps = age - fittedAge;
        var pastErrors = fittedErrors;
        Absorb();
        Fit();
        if (hasAlarm && newSteps >= BatchSteps)
        {
            WatchErrors((fittedErrors - pastErrors) / newSteps);
        }

        if (expectsDrift && Changes > 0)
        {
            Fade(Math.Exp(-PlantModel.DriftMargin * Changes * newSteps / steps));
        }

        return true;
    }

    private void Absorb()
    {
        evidence.Absorb(absorbed);
        absorbed = Batch.Count;
    }

    private void Fit()
    {
        foreach (var row in rows)
        {
            row.Fit(evidence, fit);
        }

        fittedAge = age;
        fittedErrors = rows.Sum(row => row.SquaredErrors);
    }

    /// <summary>Starts afresh if the squared errors that each new step has added are far more than ever.</summary>
    private void WatchErrors(double errors)
    {
        if (errors > LeastJump * mostErrors)
        {
            Changes++;
            Fade(0);
            age = 0;
            fittedAge = 0;
            mostErrors = null;
            return;
        }

        var noise = rows.Sum(row => row.Noise);
        mostErrors = Math.Max(mostErrors ?? noise, errors);
    }

    private void Fade(double share)
    {
        evidence.Fade(share);
        fittedErrors *= share;
    }
}
