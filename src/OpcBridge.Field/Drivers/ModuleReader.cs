using OpcBridge.Field.Exchanges;
using OpcBridge.Field.Registers;

namespace OpcBridge.Field.Drivers;

/// <summary>
/// Reads a module, and decides when its identity and settings must be read again first. A module can be swapped or
/// reconfigured between two polls without a single failed exchange.
/// </summary>
internal sealed class ModuleReader(ModuleDriver driver)
{
    /// <summary>A step of this share of full scale may be another module rather than another signal.</summary>
    private const double Jump = 0.05;

    /// <summary>An unused input flickers to and from zero by less than this share of full scale.</summary>
    private const double Flicker = 0.0025;

    private static readonly TimeSpan SecondReplyWait = TimeSpan.FromMilliseconds(30);

    // A jump says something only of a channel that had none for this long.
    private static readonly TimeSpan Calm = TimeSpan.FromSeconds(5);

    private static readonly Trouble Contested = Trouble.Misconfigured(
        "is answered for twice: two modules seem to share its address. Connect them one at a time and give each its own.");

    private readonly RawReading[] _previous = new RawReading[driver.Options.Model.Channels];
    private readonly TimeSpan[] _jumpedAt = [.. Enumerable.Repeat(BusClock.LongAgo, driver.Options.Model.Channels)];
    private RoutineCheck _routine;
    private bool _isIdentified;
    private TimeSpan _jumpCheckedAt = BusClock.LongAgo;
    private long _surplusChecked;

    public ModuleDriver Driver => driver;

    /// <summary>Makes the next reading start with identification.</summary>
    public void Forget() => _isIdentified = false;

    /// <summary>Fills the driver's data with values that suit its description, or says why not.</summary>
    /// <param name="bus">The line to ask on.</param>
    /// <param name="shouldBreakOff">Asked between the requests of a plain reading. One that checks the module's identity runs to its end.</param>
    public Trouble? Read(Inquirer bus, Func<bool>? shouldBreakOff = null)
    {
        driver.Data.ColdJunction = null;
        var trouble = ReadChecked(bus, shouldBreakOff) ?? Contest(bus);
        if (trouble?.Kind == TroubleKind.BrokenOff && Contest(bus) is null)
        {
            return trouble;
        }

        if (trouble is null)
        {
            driver.Data.Channels.CopyTo(_previous, 0);
            return null;
        }

        _isIdentified = false;
        return Contest(bus) ?? (trouble.Kind == TroubleKind.OtherRange ? Trouble.Misconfigured(trouble.Message) : trouble);
    }

    private Trouble? ReadChecked(Inquirer bus, Func<bool>? shouldBreakOff)
    {
        var line = bus.Line;
        var isFirst = !_isIdentified;
        var needsCheck = isFirst || _routine.IsDue(line) || line.Ledger.UnaddressedSurplus != _surplusChecked;
        if (needsCheck && Identify(bus, afresh: isFirst) is { } unidentified)
        {
            return unidentified;
        }

        var trouble = isFirst ? ReadFirst(bus) : ReadAgain(bus, needsCheck ? null : shouldBreakOff);

        // A device that is read by its registers has no settings that could explain a surprise.
        if (driver is RegisterDriver || (trouble is null && !IsSurprising(line.Clock.Now)))
        {
            return trouble;
        }

        if (trouble?.Kind is TroubleKind.Silent or TroubleKind.Withheld or TroubleKind.Garbled or TroubleKind.Untrusted or TroubleKind.BrokenOff)
        {
            return trouble;
        }

        // The readings stand, and so does the trouble, only if the settings are still those that they were taken under.
        var before = driver.Description;
        return Identify(bus, afresh: trouble is not null) ?? (driver.Description == before ? trouble : driver.Read(bus));
    }

    /// <summary>
    /// Nothing is known yet of who else answers, so the first reading waits for a second reply, and is repeated if one comes.
    /// </summary>
    private Trouble? ReadFirst(Inquirer bus)
    {
        var line = bus.Line;
        var surplus = line.Ledger.UnaddressedSurplus;
        if (driver.Read(bus) is { } trouble)
        {
            return trouble.Kind == TroubleKind.Silent && driver is not RegisterDriver ? Trouble.Withheld : trouble;
        }

        line.Receiver.AwaitSilence(SecondReplyWait, line.Clock.Now + SecondReplyWait + line.Timeout(driver.Probe));
        return line.Ledger.UnaddressedSurplus == surplus ? null : driver.Read(bus);
    }

    private Trouble? ReadAgain(Inquirer bus, Func<bool>? shouldBreakOff)
    {
        driver.ShouldBreakOff = shouldBreakOff;
        try
        {
            return driver.Read(bus);
        }
        finally
        {
            driver.ShouldBreakOff = null;
        }
    }

    private Trouble? Identify(Inquirer bus, bool afresh)
    {
        var line = bus.Line;
        _surplusChecked = line.Ledger.UnaddressedSurplus;
        var trouble = driver.Identify(bus, afresh) ?? Contest(bus);
        _routine = new RoutineCheck(line, driver.Station);
        if (!_isIdentified)
        {
            Array.Clear(_previous);
        }

        _isIdentified = trouble is null;
        return trouble;
    }

    private Trouble? Contest(Inquirer bus) => bus.Line.Ledger.IsContested(driver.Station.Sender) ? Contested : null;

    private bool IsSurprising(TimeSpan now)
    {
        var fullScale = driver.Description.Range.FullScale;
        var zero = RawReading.FromPercent(0, driver.Description.Range);
        var jumped = false;
        for (var channel = 0; channel < _previous.Length && driver is not IOutputDriver; channel++)
        {
            var (before, after) = (_previous[channel], driver.Data.Channels[channel]);

            // Exactly zero is also how a channel reads once somebody has disabled it.
            if (after.IsNear(zero, 0) && before.HasSignal && !before.IsNear(zero, Flicker * fullScale))
            {
                return true;
            }

            if (before.HasSignal && !before.IsNear(after, Jump * fullScale))
            {
                jumped |= now - _jumpedAt[channel] >= Calm;
                _jumpedAt[channel] = now;
            }
        }

        // Channels that jump one after another must not multiply the traffic.
        if (!jumped || now - _jumpCheckedAt < RoutineCheck.ShortestPeriod)
        {
            return false;
        }

        _jumpCheckedAt = now;
        return true;
    }
}
