namespace Arena.Reporting;

/// <summary>A mean with its 95% interval. What the runs cannot tell, such as the interval of one run, is NaN.</summary>
/// <param name="Mean">The estimate.</param>
/// <param name="Low">The interval's lower end.</param>
/// <param name="High">The interval's upper end.</param>
public readonly record struct Estimate(double Mean, double Low, double High);
