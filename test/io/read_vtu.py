"""Prints, as JSON, what VTK's own reader finds in a .vtu file: points, the array u, and the cells' sizes."""
import json
import sys

from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader

reader = vtkXMLUnstructuredGridReader()
reader.SetFileName(sys.argv[1])
sizes = vtkCellSizeFilter()
sizes.SetInputConnection(reader.GetOutputPort())
sizes.SetComputeSum(True)
sizes.Update()
data = sizes.GetOutput()
u = data.GetPointData().GetScalars("u")

print(json.dumps({
    "samples": [[*data.GetPoint(i), u.GetValue(i)] for i in range(0, data.GetNumberOfPoints(), 7)],
    "size": sum(data.GetFieldData().GetArray(name).GetValue(0) for name in ("Area", "Volume")),
}))
