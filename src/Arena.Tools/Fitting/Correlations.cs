namespace Arena.Tools.Fitting;

/// <summary>
/// The correlation matrices of a log, kept apart for consecutive spans of its steps, so that the bootstrap can draw
/// whole spans. Spans are merged as the log grows, so the memory does not grow.
/// </summary>
internal sealed class Correlations
{
    /// <summary>Without a structure, a bootstrap sample of this size takes seconds.</summary>
    public const int MaxRegressors = 1000;

    private const int MaxSpans = 128;
    private const int MinSpans = 16;

    /// <summary>The numbers of all spans together, which take 400 MB.</summary>
    private const int MaxNumbers = 50_000_000;

    /// <summary>With forgetting, so many spans cover the time in which a step's weight falls to 1/e.</summary>
    private const int SpansPerMemory = 16;

    /// <summary>
    /// Later steps weigh more, in place of earlier ones less. All sums are scaled back from this weight.
    /// </summary>
    private const double MaxWeight = 1e30;

    private readonly List<double[]> spans = [];
    private readonly double forgetting;
    private readonly int capacity;
    private long stepsPerSpan = 1;
    private long stepsLeftInSpan;
    private double weight = 1;

    public Correlations(PositiveProblem problem, double forgetting)
    {
        this.forgetting = forgetting;
        int[] all = [.. Enumerable.Range(0, problem.StateCount)];
        (int[] Rows, int[] Columns)[] groups = problem.Structure is { } structure
            ? [.. all.Select(row => (new[] { row }, structure.Columns(row).ToArray()))]
            : [(all, [.. Enumerable.Range(0, problem.StateCount + problem.InputCount)])];
        var numbers = groups.Sum(group => Math.Pow(group.Columns.Length, 2));
        if (groups.Any(group => group.Columns.Length > MaxRegressors) || numbers * MinSpans > MaxNumbers)
        {
            throw new InputException($"A row of [A B] may have at most {MaxRegressors} unknown entries. For a larger "
                + "plant, mark in its A and B the few entries that may differ from 0, and give --structure known.");
        }

        foreach (var (rows, columns) in groups)
        {
            Regressions.Add(new(rows, columns, Regressions.LastOrDefault()?.End ?? 0));
        }

        capacity = Math.Clamp(MaxNumbers / Regressions[^1].End, MinSpans, MaxSpans) / 2 * 2;
    }

    public List<Regression> Regressions { get; } = [];

    public long Steps { get; private set; }

    public void Add(ReadOnlySpan<double> stateAndInput, ReadOnlySpan<double> next)
    {
        if (stepsLeftInSpan == 0)
        {
            BeginSpan();
        }

        weight /= forgetting;
        if (weight > MaxWeight)
        {
            for (var k = 0; k < spans.Count; k++)
            {
                spans[k] = Sum([spans[k]]);
            }

            weight = 1;
        }

        foreach (var regression in Regressions)
        {
            regression.Add(spans[^1], stateAndInput, next, weight);
        }

        stepsLeftInSpan--;
        Steps++;
    }

    /// <summary>The sums over the whole log, in which the last step has the weight 1.</summary>
    public double[] Total() => Sum(spans);

    /// <summary>The sums over as many spans, drawn with replacement.</summary>
    public double[] Resample(RandomSource random) => Sum(spans.ConvertAll(_ => spans[random.Next(spans.Count)]));

    private static void AddScaled(double[] target, double[] source, double factor)
    {
        for (var k = 0; k < target.Length; k++)
        {
            target[k] += factor * source[k];
        }
    }

    private double[] Sum(List<double[]> parts)
    {
        var sums = new double[Regressions[^1].End];
        parts.ForEach(part => AddScaled(sums, part, 1 / weight));
        return sums;
    }

    private void BeginSpan()
    {
        if (spans.Count == capacity)
        {
            // Spans that are long for the memory stay as they are, but for the oldest, which hardly weigh.
            var isLongEnough = stepsPerSpan * (1 - forgetting) * SpansPerMemory >= 1;
            for (var k = 0; k < (isLongEnough ? 1 : capacity / 2); k++)
            {
                AddScaled(spans[k], spans[k + 1], 1);
                spans.RemoveAt(k + 1);
            }

            stepsPerSpan *= isLongEnough ? 1 : 2;
        }

        spans.Add(new double[Regressions[^1].End]);
        stepsLeftInSpan = stepsPerSpan;
    }
}
