// A babbitted thrust pad with three radial water ducts, in millimetres. The shaft's axis is z.
// Mesh it with: gmsh -3 drilled-pad.geo
SetFactory("OpenCASCADE");
inner = 57.15; outer = 114.3; arc = 50 * Pi / 180;
babbitt = 2; steel = 26;
bore = 8; depth = 10; pitch = 14 * Pi / 180;  // of the ducts; their depth is from the face to the centre

// The two layers: the face is at z = 0, and the pad spans the angles from 0 to `arc`.
Cylinder(11) = {0, 0, 0, 0, 0, babbitt, outer, arc};
Cylinder(12) = {0, 0, babbitt, 0, 0, steel, outer, arc};
Cylinder(13) = {0, 0, -1, 0, 0, babbitt + steel + 2, inner};
For i In {-1 : 1}
  angle = arc / 2 + i * pitch;
  Cylinder(21 + i) = {0, 0, depth, 2 * outer * Cos(angle), 2 * outer * Sin(angle), 0, bore / 2};
EndFor
BooleanDifference(1) = {Volume{11}; Delete;}{Volume{13};};
BooleanDifference(2) = {Volume{12}; Delete;}{Volume{13, 20 : 22}; Delete;};
Coherence;  // so that the layers share their nodes at the bond

// The surfaces that lie wholly between two heights.
far = 2 * outer; near = 0.01; back = babbitt + steel;
Physical Surface("face") = Surface In BoundingBox{-far, -far, -near, far, far, near};
Physical Surface("back") = Surface In BoundingBox{-far, -far, back - near, far, far, back + near};
Physical Surface("duct") = Surface In BoundingBox{-far, -far, babbitt + near, far, far, depth + bore};
Physical Volume("babbitt") = {1};
Physical Volume("steel") = {2};

Mesh.MeshSizeMax = 10;
Field[1] = MathEval; Field[1].F = "5.5 + 0.4 * z"; Background Field = 1;  // finer at the face
Mesh.MeshSizeFromCurvature = 5;  // cells round a duct
Mesh.MeshSizeExtendFromBoundary = 0;
Mesh.ElementOrder = 2;  // so that the ducts are round
Mesh.HighOrderOptimize = 1;  // unfolds the cells that their curved edges fold
