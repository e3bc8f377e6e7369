<?xml version="1.0" encoding="UTF-8"?>
<tileset version="1.10" name="Country" tilewidth="16" tileheight="16" spacing="2" margin="1" tilecount="12" columns="4">
 <image source="tiles.png" width="72" height="54"/>
 <tile id="0" type="grass"/>
 <tile id="1" type="grass"/>
 <tile id="2" type="water">
  <animation>
   <frame tileid="2" duration="400"/>
   <frame tileid="8" duration="400"/>
   <frame tileid="9" duration="400"/>
   <frame tileid="8" duration="400"/>
  </animation>
 </tile>
 <tile id="3" type="sand"/>
 <tile id="5" type="tree">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="6" type="rock">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="7" type="flowers"/>
 <tile id="10" type="stump"/>
</tileset>
