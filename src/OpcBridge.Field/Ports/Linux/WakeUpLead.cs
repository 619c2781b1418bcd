namespace OpcBridge.Field.Ports.Linux;

/// <summary>
/// How much sooner than its deadline a thread asks to be woken. Waking takes tens of microseconds, which would lengthen every
/// silence on the line. The lead follows the delay that three wake-ups in four exceed, so few come early, and those by little.
/// </summary>
internal sealed class WakeUpLead
{
    /// <summary>After an early wake-up the thread polls until its deadline, so this bounds that as well.</summary>
    public static readonly TimeSpan Longest = TimeSpan.FromMicroseconds(120);

    private static readonly TimeSpan Step = TimeSpan.FromMicroseconds(1);

    public TimeSpan Value { get; private set; }

    /// <summary>Takes note of how long after the moment asked for a wait has ended.</summary>
    public void Learn(TimeSpan delay) =>
        Value = TimeSpan.FromTicks(Math.Clamp((delay > Value ? Value + Step : Value - (3 * Step)).Ticks, 0, Longest.Ticks));
}
