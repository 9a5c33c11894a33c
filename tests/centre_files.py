"""Small made-up files in the layouts that strong-motion centres serve."""

import numpy as np

# In cm/s², at 0.02 s. Their mean is 0 and their peak 300.
VALUES = np.array([0, 100, 250, 100, -150, -300, -100, 150, 200, 50, -150, -150], float)


def fields(values, style, to_a_line):
    words = [style(value) if callable(style) else format(value, style) for value in values]
    return "".join("".join(words[at : at + to_a_line]) + "\n" for at in range(0, len(words), to_a_line))


def knet(direction="E-W", peak="300.000", duration=0):
    head = {
        "Origin Time": "2001/02/03 04:05:00",
        "Station Code": "ABC001",
        "Record Time": "2001/02/03 04:05:06",
        "Sampling Freq(Hz)": "50Hz",
        "Duration Time(s)": duration,
        "Dir.": direction,
        "Scale Factor": "2000(gal)/8000000",
        "Max. Acc. (gal)": peak,
        "Memo.": "",
    }
    counts = fields(VALUES * 4000 - 12000, lambda count: f"{int(count):8} ", 8)
    return "".join(f"{key:18}{value}\n" for key, value in head.items()) + counts


def esm(values=VALUES, **changes):
    head = {
        "EVENT_NAME": "NOWHERE",
        "EVENT_DEPTH_KM": "9.0",
        "VS30_M/S": "",
        "DATE_TIME_FIRST_SAMPLE_YYYYMMDD_HHMMSS": "20010203_040506.000",
        "SAMPLING_INTERVAL_S": "0.020000",
        "NDATA": len(values),
        "STREAM": "HNE",
        "UNITS": "cm/s^2",
        "INSTRUMENTAL_DAMPING": "0.7",
        "PGA_CM/S^2": "-300.000000",
        "BASELINE_CORRECTION": "BASELINE REMOVED",
        "DATA_TYPE": "ACCELERATION",
        "PROCESSING": "manual",
        "USER5": "",
    } | changes
    return "".join(f"{key}: {value}\n" for key, value in head.items()) + fields(values, ".6f", 1)


def smc(kind="2 CORRECTED ACCELEROGRAM", peak="300.0", rate=50.0):
    text = [
        kind,
        "*",
        "ABC0A",
        "     2001  02  03    0405 Nowhere",
        "Moment Mag=",
        "station = A component=  90",
    ]
    text += [f"epicentral dist =     10.0       pk acc =  {peak}", "inst type=*", "*", "*", "*"]
    integers, reals = [-32768] * 48, [1.7e38] * 50
    integers[15], integers[16], reals[1] = 2, len(VALUES), rate
    values = fields(VALUES, lambda value: f"{value:11.4E}".replace("E+0", "E+"), 8)
    return (
        "\n".join(text) + "\n" + fields(integers, "10", 8) + fields(reals, "15.7E", 5) + "| 1\n| 2\n" + values
    )


def csmip_channel(number, direction, values, dt=0.02):
    reals = [-999.0] * 100
    reals[60] = dt

    def series(kind, unit):
        line = f"{len(values):6} points of {kind} data equally spaced at {dt:5.3f} sec, in {unit}. (8f10.6)\n"
        return line + fields(values, lambda value: f"{value:10.6f}"[:10], 8)  # they touch

    return (
        f"Corrected accelerogram   ABC      Chan {number:2}: {direction:>7}     from\n"
        "Uncorrected Accelerogram Data             Processed: 02/03/01\n"
        "ABC                Start time:  2/03/01, 04:05:06.0 UTC (GPS)\n"
        f"{len(values):6} points of instrument- and baseline-corrected accel, veloc and displ data\n"
        f"Peak acceleration = {np.abs(values).max():9.3f}    cm/sec/sec  at   .100   sec.\n"
        + fields([-999] * 100, "5", 16)
        + fields(reals, "10.5f", 8)
        + series("accel", "cm/sec2")
        + series("veloc", "cm/sec")
        + series("displ", "cm")
        + f"/&  ----------  End of data for channel {number:2}  ----------\n"
    )


def csmip():
    """The vertical channel is the second, as it often is."""
    return "".join(
        csmip_channel(*channel)
        for channel in ((4, "360 Deg", VALUES), (5, "Up", VALUES / 4), (6, "90 Deg", VALUES / 2))
    )


def cosmos(kind="Corrected acceleration", direction="90 Deg", number=1):
    reals = [-999.0] * 100
    reals[33], reals[61], reals[63] = 0.01, 20.0, -300.0
    return (
        f"{kind:26}(Format v01.20 with  4 text lines)\n"
        "Rcrd start time: 2001/02/03 04:05:06.000 UTC (Q=5)\n"
        f"Sta Chan {number:3}:{direction} (Rcrdr Chan  1) Location:\n"
        "Processed:2001-02-04, Max = -300.000 cm/sec2 at    0.100 sec\n"
        " 100 Integer-header values follow on  10 lines, Format= (10I8)\n"
        + fields([-999] * 100, "8", 10)
        + " 100 Real-header values follow on  20 lines, Format= (5F15.6)\n"
        + fields(reals, "15.6f", 5)
        + '   1 Comment line(s) follow, each starting with a "|":\n| made up\n'
        + f"{len(VALUES):8} {kind.split()[-1]} pts, approx    0 secs, units=cm/sec2(04),Format=(5E13.6)\n"
        + fields(VALUES, "13.6e", 5)
        + "End-of-data for Chan  1 acceleration\n"
    )
