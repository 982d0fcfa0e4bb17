namespace Arena.Agents.Scout;

/// <summary>
/// The variance of one state's disturbance, as a + b x^2 for the state's value x. Each error is shared between the two
/// parts in proportion to their sizes.
/// </summary>
/// <param name="mayGrow">Whether there is a part b.</param>
internal sealed class RowNoise(bool mayGrow)
{
    /// <summary>The first guess of a, in squared units: a standard deviation of 2%.</summary>
    private const double FirstVariance = 4e-4;

    /// <summary>The first guess of b: 5% of the state. Too low a guess would blame a for all early errors.</summary>
    private const double FirstGrowing = 2.5e-3;

    /// <summary>Past batches weigh at most this many steps, which fixes a standard deviation to about 10%.</summary>
    private const double MaxWeight = 50;

    /// <summary>
    /// No step is taken to be more exact than a thousandth of its largest state: this, squared. More would lose
    /// precision in G. Nor does a part fall below this share of its first guess, so that it can recover.
    /// </summary>
    private const double Floor = 1e-6;

    private readonly Share growing = new(mayGrow ? FirstGrowing : 0);
    private Share steady = new(FirstVariance);

    /// <summary>Takes the size of a typical state.</summary>
    public void Start(double unit) => steady = new(FirstVariance * unit * unit);

    /// <summary>The variance at a value of this state, in a step whose largest state has this size.</summary>
    public double Variance(double state, double size) =>
        steady.Value + (growing.Value * state * state) + (Floor * size * size);

    /// <summary>Counts a step's squared error, given in variances.</summary>
    public void Add(double state, double variance, double squaredError)
    {
        steady.Add(steady.Value / variance, squaredError);
        growing.Add(growing.Value * state * state / variance, squaredError);
    }

    /// <summary>Estimates a and b from the past and the errors added.</summary>
    public void Estimate()
    {
        steady.Estimate();
        growing.Estimate();
    }

    /// <summary>Makes the last estimate the past.</summary>
    public void Absorb()
    {
        steady.Absorb();
        growing.Absorb();
    }

    private sealed class Share(double first)
    {
        private readonly double floor = Floor * first;
        private double pastValue = first;

        /// <summary>The first guess weighs one step, so that data soon overrules it.</summary>
        private double pastWeight = 1;
        private double lastWeight;
        private double weight;
        private double squares;

        public double Value { get; private set; } = first;

        public void Add(double share, double squaredError)
        {
            weight += share;
            squares += share * squaredError;
        }

        public void Estimate()
        {
            lastWeight = pastWeight + weight;
            Value = Math.Max(floor, ((pastWeight * pastValue) + (squares * Value)) / lastWeight);
            weight = 0;
            squares = 0;
        }

        public void Absorb()
        {
            pastValue = Value;
            pastWeight = Math.Max(1, lastWeight * MaxWeight / (MaxWeight + lastWeight));
        }
    }
}
