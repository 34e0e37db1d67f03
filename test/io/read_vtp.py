"""Prints, as JSON, what VTK's own reader finds in a .vtp file."""
import json
import math
import sys

from vtkmodules.vtkFiltersCore import vtkMassProperties
from vtkmodules.vtkIOXML import vtkXMLPolyDataReader

reader = vtkXMLPolyDataReader()
reader.SetFileName(sys.argv[1])
reader.Update()
data = reader.GetOutput()


def describe(array):
    values = [array.GetValue(i) for i in range(array.GetNumberOfValues())]
    finite = [value for value in values if math.isfinite(value)]
    return {"finite": len(finite), "low": min(finite, default=None), "high": max(finite, default=None)}


area = 0
if data.GetNumberOfPolys():
    mass = vtkMassProperties()
    mass.SetInputData(data)
    area = mass.GetSurfaceArea()

fields = [data.GetPointData(), data.GetFieldData()]
print(json.dumps({
    "points": data.GetNumberOfPoints(),
    "triangles": data.GetNumberOfPolys(),
    "lines": data.GetNumberOfLines(),
    "bounds": data.GetBounds(),
    "area": area,
    "arrays": {f.GetArrayName(i): describe(f.GetArray(i)) for f in fields for i in range(f.GetNumberOfArrays())},
}))
