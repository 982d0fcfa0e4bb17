namespace Arena.Agents.Scout;

/// <summary>An entry of a row that is taken not to be 0.</summary>
/// <param name="Slot">Its place in the row's shortlist.</param>
/// <param name="Row">Its row of G.</param>
/// <param name="Responses">
/// At an active entry, their covariance. At any other entry, how far this one falls when that one rises by 1.
/// </param>
internal sealed record ActiveCoefficient(int Slot, double[] Row, double[] Responses)
{
    /// <summary>Its mean, if all entries but the active entries are 0.</summary>
    public double Mean { get; set; }

    public double Variance => Responses[Slot];

    public ActiveCoefficient Copy() => this with { Row = [.. Row], Responses = [.. Responses] };
}
