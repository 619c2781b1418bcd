using Microsoft.Extensions.Logging;
using OpcBridge.Field.Drivers;
using OpcBridge.Field.Exchanges;
using OpcBridge.Field.Options;
using OpcBridge.Field.Readings;
using OpcBridge.Field.Registers;

namespace OpcBridge.Field.Scanning;

internal enum ModuleState
{
    /// <summary>Not tried since the port was opened.</summary>
    Untried,
    Online,

    /// <summary>Its last scan failed, and its values stand as the last usable ones.</summary>
    Faltering,
    Offline,
    Misconfigured,
}

/// <summary>One module in the scan: it turns each result into qualities, a next due time and, when the state changes, a log line.</summary>
internal sealed class ScannedModule
{
    private const int FailuresToOffline = 3;

    private static readonly TimeSpan Recent = TimeSpan.FromSeconds(2);

    private readonly ModuleReader _reader;
    private readonly IModuleObserver _observer;
    private readonly SamplePublisher _publisher;
    private readonly ModuleLog _log;
    private int _failures;
    private bool _isAged;

    public ScannedModule(ModuleOptions options, IModuleObserver observer, ILogger logger)
    {
        _observer = observer;
        _reader = new ModuleReader(ModuleDriver.For(options));
        _publisher = new SamplePublisher(options, Driver.Data, observer);
        _log = new ModuleLog(Driver, logger);
        Timing = new ScanTiming(options.Scan);
    }

    public ModuleOptions Options => Driver.Options;

    public ModuleDriver Driver => _reader.Driver;

    public ScanTiming Timing { get; }

    public ModuleState State { get; private set; }

    public bool IsAlive => State is ModuleState.Online or ModuleState.Faltering;

    public string? LastError { get; private set; }

    /// <summary>Set while a probe that was given less than the full timeout may still be answered.</summary>
    public CutShortProbe? CutShort { get; set; }

    /// <summary>Until then, a refresh of the module while it is offline fails without a poll.</summary>
    public TimeSpan RefreshableAt { get; set; } = BusClock.LongAgo;

    /// <summary>Whether a recent reading vouches for its family and format, so that a change need not wait for another.</summary>
    public bool IsVouchedFor(TimeSpan now) => State == ModuleState.Online && now - Timing.ReadAt < Recent;

    /// <summary>Makes the next scan start with the module's identity and settings.</summary>
    public void Forget() => _reader.Forget();

    /// <summary>Reads the module and publishes the result, whatever it is. A scan that is broken off leaves the module due.</summary>
    public Trouble? Scan(Inquirer bus, bool othersAnswer, Func<bool>? shouldBreakOff = null)
    {
        var started = bus.Line.Clock.Now;
        var trouble = _reader.Read(bus, shouldBreakOff);
        if (trouble is null)
        {
            Succeed(bus.Line, started);
        }
        else if (trouble.Kind != TroubleKind.BrokenOff)
        {
            Fail(bus.Line, trouble, started, othersAnswer);
        }

        return trouble;
    }

    public void Fail(Exchanger line, Trouble trouble, TimeSpan started, bool othersAnswer)
    {
        var before = State;
        _reader.Forget();
        State = trouble.Kind == TroubleKind.Misconfigured ? ModuleState.Misconfigured
            : IsAlive && ++_failures < FailuresToOffline ? ModuleState.Faltering
            : ModuleState.Offline;
        if (State == ModuleState.Faltering)
        {
            LastError = trouble.Sentence;
            Timing.Failed(started, line.Clock.Now);
            Age();
        }
        else
        {
            Timing.BackOffFrom(line.Clock.Now, isDisruptive: trouble.Kind == TroubleKind.Withheld);
            LastError = _log.Failed(line, trouble, othersAnswer);
            if (State != before)
            {
                _publisher.PublishBad(State == ModuleState.Offline ? Quality.NoCommunication : Quality.ConfigurationError, line.Clock.UtcNow);
            }
        }

        PublishStatus();
    }

    /// <summary>The port is gone. Whatever is behind it when it returns may be another bus altogether.</summary>
    public void Disconnect(string reason, BusClock clock, Quality quality = Quality.NoCommunication)
    {
        _reader.Forget();

        // Those that were working go first, so that modules which were dead anyway do not delay their return.
        Timing.Restart(IsAlive ? BusClock.LongAgo : clock.Now);
        (State, LastError, CutShort) = (ModuleState.Untried, reason, null);
        _publisher.PublishBad(quality, clock.UtcNow);
        PublishStatus();
    }

    /// <summary>Takes the good quality from values that are older than their period and that much more.</summary>
    public void AgeIfOverdue(TimeSpan now, TimeSpan grace)
    {
        if (State == ModuleState.Online && !_isAged && now - Timing.ReadAt > Timing.Period + grace)
        {
            LastError = "The module's scan is long overdue, because the bus is held up by other modules.";
            Age();
            PublishStatus();
        }
    }

    private void Succeed(Exchanger line, TimeSpan started)
    {
        (State, _failures, _isAged) = (ModuleState.Online, 0, false);
        Timing.Succeeded(started, line.Clock.Now);
        if (Driver is RegisterDriver registers)
        {
            _publisher.PublishScan(registers.Samples);
        }
        else
        {
            _publisher.PublishScan(Driver.Description);
        }

        LastError = _log.Online(line.Options) ?? _log.Shortfall(line.Options) ?? LastError;
        PublishStatus();
    }

    private void Age()
    {
        if (!_isAged)
        {
            _isAged = true;
            _publisher.PublishAged();
        }
    }

    private void PublishStatus()
    {
        var health = !IsAlive ? ModuleHealth.Failure
            : _isAged || Driver.Shortfall is not null ? ModuleHealth.OffSpecification
            : ModuleHealth.Normal;
        var (station, counters) = (Driver.Station, Driver.Station.Counters);
        _observer.OnStatus(new ModuleStatus(
            IsAlive, health, counters.Requests, counters.Timeouts, counters.BadReplies, station.ResponseTime, Timing.RealPeriod, LastError));
    }
}

/// <summary>A probe that was not given the full timeout.</summary>
/// <param name="Until">When the full timeout ends.</param>
/// <param name="Disturbances">The line's count of disturbances just after the probe.</param>
internal readonly record struct CutShortProbe(TimeSpan Until, long Disturbances);
