namespace Arena.Agents.Scout;

/// <summary>
/// Learns the size of the disturbance from the fit's errors, and notices when they jump, by the cumulative sum of Page
/// (1954), "Continuous Inspection Schemes", https://doi.org/10.1093/biomet/41.1-2.100.
/// </summary>
/// <param name="unit">The size of a typical state.</param>
/// <param name="regressors">The number of unknowns in a row of the fit.</param>
internal sealed class NoiseEstimate(double unit, int regressors)
{
    /// <summary>The first guess of a variance, in squared units: a standard deviation of 2%.</summary>
    private const double FirstVariance = 4e-4;

    /// <summary>The first guess weighs a tenth of a step, so that data soon overrules it.</summary>
    private const double FirstWeight = 0.1;

    /// <summary>Old steps fade once the weight nears this, as the first were measured against a poor fit.</summary>
    private const double FadingWeight = 10;

    /// <summary>The least variance, in squared units: more than rounding alone could cause.</summary>
    private const double LeastVariance = 1e-12;

    /// <summary>A squared error counts towards the alarm by how far it passes this many variances.</summary>
    private const double Allowance = 4;

    /// <summary>The sum that sets off the first alarm. One error must be about six standard deviations.</summary>
    private const double FirstThreshold = 30;

    /// <summary>An alarm within this many episodes of the last was probably false.</summary>
    private const int FalseAlarmEpisodes = 10;

    /// <summary>After a false alarm, the next needs errors about twice as large.</summary>
    private const double ThresholdGrowth = 4;

    /// <summary>
    /// A new fit needs two steps for each unknown, and this many more, before its errors are typical.
    /// </summary>
    private const int SettlingSteps = 20;

    private readonly double floor = LeastVariance * unit * unit;

    /// <summary>The mean square of an entry of the error.</summary>
    private double entryVariance = FirstVariance * unit * unit;

    private double weight = FirstWeight;
    private double excess;
    private double threshold = FirstThreshold;
    private long steps;
    private int lastAlarm = -FalseAlarmEpisodes;

    /// <summary>The variance of the disturbance along p, which is what blurs the q-values.</summary>
    public double Variance { get; private set; } = FirstVariance * unit * unit;

    /// <summary>
    /// Takes a step's squared errors. A step of high leverage says more of the prior than of the noise.
    /// </summary>
    public void Add(double alongValues, double perEntry, double leverage)
    {
        var trust = 1 / (1 + leverage);
        var added = trust * trust;
        var faded = added * weight / (FadingWeight + weight) / 2;
        weight += added - faded;
        var stepSize = added / weight;
        Variance += stepSize * ((trust * alongValues) + floor - Variance);
        entryVariance += stepSize * ((trust * perEntry) + floor - entryVariance);
    }

    /// <summary>Adds a step's squared error to the cumulative sum, and says whether that sets off the alarm.</summary>
    public bool DetectChange(double perEntry, double leverage, int episode)
    {
        steps++;
        var isSettling = steps < (2 * regressors) + SettlingSteps;
        var variances = perEntry / ((1 + leverage) * entryVariance);
        excess = isSettling ? 0 : Math.Max(0, excess + variances - Allowance);
        if (excess <= threshold)
        {
            return false;
        }

        if (episode - lastAlarm < FalseAlarmEpisodes)
        {
            threshold *= ThresholdGrowth;
        }

        excess = 0;
        steps = 0;
        lastAlarm = episode;
        return true;
    }
}
